"""What features add to a conversion, and how fast constraints are solved and mates found."""

import json
import statistics
import subprocess
from collections.abc import Iterator
from functools import partial

from folder import LARGE, find_models, is_step
from measure import CORPUS, ROOT, Bench, Failure, Spread
from measure import interleave, milliseconds, output_of, progress, timed
from tables import Block, Row, Table

TRIALS = 5
SOLVES = 20
ASSEMBLY = CORPUS / "caxif_as1-oc-214.stp"
HOLES = [25, 50, 100, 200]
# Two pins that fit neighbouring holes of make_model's plate.
FORK = "add box -4 -4 0 18 8 3 add cone 0 0 0 0 0 -1 3 3 4 add cone 10 0 0 0 0 -1 3 3 4"


def features_section(bench: Bench) -> Iterator[Block]:
    models = [path for path in find_models(bench.folder) if is_step(path)] if bench.folder else []
    large = [path for path in models if path.stat().st_size > LARGE or bench.all_files]
    rows: list[Row] = []
    ratios = []
    for model in large or [ROOT / "samples" / "rotor.step"]:
        progress(f"timing {model.name}")
        jobs = [partial(bench.convert, model), partial(bench.convert, model, "ttl", "--features")]
        plain, with_features = map(milliseconds, interleave(bench.trials or TRIALS, *jobs))
        ratios.append(with_features.median / plain.median)
        rows.append([model.name, plain, with_features, ratios[-1]])
    rows.append(["Median", None, None, statistics.median(ratios)])
    columns = ["File", "Turtle ms", "With features ms", "Ratio"]
    yield Table("features", "Conversion with and without features", columns, rows, "", ["Ratio"])


def solving(bench: Bench) -> Block:
    if not ASSEMBLY.exists():
        return f"Solving was skipped, since {ASSEMBLY.name} is not there."
    trials = str(bench.trials or SOLVES)
    lines = output_of([bench.build / "bench" / "solve_times", ASSEMBLY, trials]).splitlines()
    pair, whole = (Spread.of(map(float, times)) for times in zip(*map(str.split, lines)))
    if min(pair.least, whole.least) < 0:
        raise Failure("a scrambled assembly was not solved")
    rows: list[Row] = [["Two parts", pair], ["18 parts", whole]]
    return Table("solve", "Solving from scrambled poses", ["Task", "ms"], rows, "Loading aside.")


def assembly_section(bench: Bench) -> Iterator[Block]:
    yield solving(bench)
    fork, output = bench.scratch / "fork.step", bench.scratch / "mate.json"
    maker = [bench.build / "tests" / "make_part", fork]
    subprocess.run(maker, input=FORK.encode(), stdout=subprocess.DEVNULL, check=True)
    rows: list[Row] = []
    for holes in HOLES:
        progress(f"mating with {holes} holes")
        plate = bench.generated("holes", holes)
        run = timed(
            [bench.program, "mate", plate, fork, "--limit", "1000000", "--json", "-o", output]
        )
        found = len(json.loads(output.read_bytes())["configurations"])
        rows.append([f"{holes} holes", found, run.seconds, 1000 * run.seconds / found])
    columns = ["Plate", "Configurations", "Seconds", "ms each"]
    yield Table("mate", "Every way for two pins to fit a plate", columns, rows, "One trial.")
