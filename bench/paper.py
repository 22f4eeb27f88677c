"""The three tables of Perzylo et al. (IROS 2015), with the paper's figures beside ours."""

import json
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import owlapi
from measure import KB, ROOT, Bench, Run, interleave, milliseconds, output_of, timed
from tables import Block, Row, Table

TRIALS = 10
MODELS = ["cube", "frame", "rotor"]
CAD_FORMATS = {"BREP": "brep", "STEP": "step", "IGES": "igs"}
OWL_FORMATS = {"Manchester": "omn", "RDF/XML": "owl", "Turtle": "ttl"}
ENTITIES = ["vertex", "edge", "face", "wire", "shell", "solid", "compsolid", "compound"]
AXIOMS = ["C", "OP", "DP", "I", "CA", "OPA", "DPA"]

# Table I: kB plain and zipped, for each of MODELS.
PAPER_SIZES = {
    "BREP": [(4.0, 0.9), (143.5, 15.9), (170.8, 20.0)],
    "STEP": [(15.9, 2.9), (353.7, 38.9), (650.8, 63.3)],
    "IGES": [(21.2, 1.6), (444.7, 27.4), (896.0, 54.6)],
    "Manchester": [(51.6, 3.1), (1010.3, 49.6), (1636.9, 79.6)],
    "RDF/XML": [(150.0, 4.7), (2764.3, 69.6), (4455.3, 115.8)],
}
# Table II: ENTITIES and AXIOMS.
PAPER_COUNTS = {
    "cube": ([8, 12, 6, 6, 1, 1, 0, 1], [15, 12, 17, 206, 206, 281, 694]),
    "frame": ([152, 228, 114, 114, 19, 19, 0, 1], [16, 12, 17, 3915, 3915, 5358, 13186]),
    "rotor": ([270, 405, 153, 155, 9, 9, 0, 1], [19, 12, 18, 6068, 6068, 8342, 22314]),
}
# Table III.
PAPER_CONVERSION_MS = {"cube": 365, "frame": 805, "rotor": 1018}
PAPER_LOADING = {"cube": (25, 57.2), "frame": (343, 77.0), "rotor": (704, 60.9)}

CAVEAT = (
    "The paper's figures were taken on other hardware (a quad-core Xeon at 2.80 GHz, 12 GB, a "
    "mechanical disk), with other files of the same topology, and with Sesame where we use "
    "Redland. Its times are means of ten trials."
)
WHY_AXIOMS_DIFFER = (
    "The axiom counts differ because ontobrep writes equal positions, vectors and matrices once, "
    "which takes fewer individuals and data assertions. It also states more: edge uses, parameter "
    "ranges, tolerances, areas and volumes, which take more properties. The paper's files are not "
    "public, so the graphs cannot be compared statement by statement."
)


def sample(model: str, ending: str = "step") -> Path:
    return ROOT / "samples" / f"{model}.{ending}"


def graph(bench: Bench, model: str, ending: str = "owl") -> Path:
    path = bench.scratch / f"{model}.{ending}"
    if not path.exists():
        timed([bench.program, "convert", sample(model), "-o", path])
    return path


def counts(bench: Bench, model: str) -> tuple[list[int], list[int]]:
    stats = json.loads(output_of([bench.program, "stats", sample(model), "--json"]))
    return [stats["counts"][kind] for kind in ENTITIES], [stats["axioms"][kind] for kind in AXIOMS]


def kilobytes(bench: Bench, path: Path) -> tuple[float, float]:
    """The size of the file, and of a zip archive of it."""
    archive = bench.scratch / "size.zip"
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
        zipped.write(path, path.name)
    return path.stat().st_size / KB, archive.stat().st_size / KB


def size_table(bench: Bench) -> Table:
    rows: list[Row] = []
    for index, model in enumerate(MODELS):
        for name, ending in (CAD_FORMATS | OWL_FORMATS).items():
            path = sample(model, ending) if name in CAD_FORMATS else graph(bench, model, ending)
            plain, zipped = kilobytes(bench, path)
            if name in PAPER_SIZES:
                paper_plain, paper_zipped = PAPER_SIZES[name][index]
                ratios = [plain / paper_plain, zipped / paper_zipped]
                rows.append([model, name, plain, zipped, paper_plain, paper_zipped, *ratios])
            else:
                rows.append([model, name, plain, zipped, None, None, None, None])
    columns = ["Model", "Format", "Plain kB", "Zipped kB", "Paper plain kB", "Paper zipped kB"]
    columns += ["Plain / paper", "Zipped / paper"]
    plot = ["Plain kB", "Paper plain kB"]
    return Table("paper-sizes", "Table I: file sizes", columns, rows, plot=plot)


def count_table(bench: Bench) -> Table:
    rows: list[Row] = []
    for model in MODELS:
        sources = {"ontobrep": counts(bench, model), "paper": PAPER_COUNTS[model]}
        for source, (entities, axioms) in sources.items():
            rows.append([model, source, *entities, sum(entities), *axioms, sum(axioms)])
    columns = ["Model", "Source", *map(str.capitalize, ENTITIES), "Entities", *AXIOMS, "Axioms"]
    return Table("paper-counts", "Table II: entities and axioms", columns, rows, WHY_AXIOMS_DIFFER)


def conversion_table(bench: Bench, trials: int) -> Table:
    rows: list[Row] = []
    for model in MODELS:
        jobs = [partial(bench.convert, sample(model), ending) for ending in OWL_FORMATS.values()]
        runs = interleave(trials, partial(bench.baseline, sample(model)), *jobs)
        rows.append([model, *map(milliseconds, runs), PAPER_CONVERSION_MS[model]])
    times = [f"{name} ms" for name in ["Baseline", *OWL_FORMATS, "Paper"]]
    note = f"Whole processes. Trials: {trials}."
    title = "Table III: converting STEP"
    return Table("paper-conversion", title, ["Model", *times], rows, note, times)


def load_in_memory(bench: Bench, path: Path) -> Run:
    return timed([bench.program, "query", "-q", "ASK { ?face a cad:Face }", path])


def load_on_disk(bench: Bench, path: Path) -> Run:
    return timed([bench.program, "query", "--store", bench.empty_folder("load") / "store", path])


def loading_table(bench: Bench, trials: int) -> Table:
    rows: list[Row] = []
    for model in MODELS:
        path, axioms = graph(bench, model), sum(counts(bench, model)[1])
        jobs = [partial(load, bench, path) for load in (load_in_memory, load_on_disk)]
        for store, runs in zip(["in memory", "on disk"], interleave(trials, *jobs)):
            time = milliseconds(runs)
            rows.append([model, f"Redland, {store}", time, axioms / time.median])
        rows.append([model, "Sesame (paper)", *PAPER_LOADING[model]])
    note = (
        "Ours are whole processes, which read RDF/XML, load the ontology and infer superclasses. "
        f"Trials: {trials}."
    )
    columns = ["Model", "Store", "Load ms", "Axioms per ms"]
    return Table("paper-loading", "Table III: loading a store", columns, rows, note)


def owlapi_table(bench: Bench, trials: int) -> Block:
    if not bench.owlapi:
        return "OWL API: skipped, as asked."
    if not owlapi.is_installed():
        return "OWL API: skipped; it needs libowlapi-java and default-jdk-headless."
    rows: list[Row] = []
    for model in MODELS:
        times = owlapi.time_axioms(bench, graph(bench, model), trials)
        rows.append([model, times["build"], times["turtle"], times["rdfxml"]])
    columns = ["Model", "Build ms", "Save Turtle ms", "Save RDF/XML ms"]
    note = f"In a running JVM, without its start-up and without reading STEP. Trials: {trials}."
    return Table("paper-owlapi", "The OWL API on the same axioms", columns, rows, note)


def section(bench: Bench) -> Iterator[Block]:
    trials = bench.trials or TRIALS
    yield CAVEAT
    yield size_table(bench)
    yield count_table(bench)
    yield conversion_table(bench, trials)
    yield loading_table(bench, trials)
    yield owlapi_table(bench, trials)
