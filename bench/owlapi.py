"""Timing the OWL API, the library that the paper's converter uses."""

import json
import re
import shutil
from pathlib import Path

from measure import ROOT, Bench, Spread, output_of

JARS = Path("/usr/share/java")
NEEDED = re.compile(
    "owlapi|guava|slf4j-(api|nop)|caffeine|hppc|commons-(io|rdf|codec)|rdf4j|jsonld|jackson|xz"
    "|atinject|http|jcl-over"
)


def is_installed() -> bool:
    return (JARS / "owlapi-api.jar").exists() and all(map(shutil.which, ["java", "javac"]))


def time_axioms(bench: Bench, graph: Path, trials: int) -> dict[str, Spread]:
    """Milliseconds to "build" the axioms of `graph`, and to save them as "turtle" and "rdfxml"."""
    classpath = ":".join(str(jar) for jar in sorted(JARS.glob("*.jar")) if NEEDED.match(jar.name))
    source = ROOT / "bench" / "OwlApiTimes.java"
    saved = bench.scratch / "owlapi-output"
    lines = output_of(["java", "-cp", classpath, source, graph, saved, str(trials)]).splitlines()
    times = [json.loads(line) for line in lines[-trials:]]
    return {step: Spread.of(trial[step] for trial in times) for step in times[0]}
