"""Random throws over the whole design space: do they finish, and does the error estimate hold?

Each finished throw is kept under build/, by the FE code's hash, so an interrupted study resumes.
"""

import json
import statistics
import sys
import time
from collections import Counter
from pathlib import Path

import fescf
from fescf.assessment.empirical import empirical_factors
from fescf.files import write_text
from fescf.scf.cache import source_digest
from validation.convergence import refined
from validation.envelope_map import draw_map
from validation.page import per_cent, table
from validation.random_throws import coincidence, random_throw

ROOT = Path(__file__).parents[1]
SEEDS = range(1, 101)
CHECKED = 20
# The finer run has about six times the elements, so it is made for the first throws that stay below this.
MOST_ELEMENTS_CHECKED = 30_000


def _kept(name, compute):
    path = ROOT / "build" / "envelope" / source_digest() / f"{name}.json"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, json.dumps(compute()))
    return json.loads(path.read_text(encoding="utf-8"))


def _peaks(factors):
    return {f"{peak.factor} {peak.place}": (peak.value, peak.error_estimate) for peak in factors.peaks}


def outcome(seed):
    def compute():
        crank, start = fescf.read_crank(random_throw(seed)), time.perf_counter()
        try:
            result = fescf.compute_scf(crank, cache=False)
        except (fescf.FeError, fescf.InputError) as error:
            return {"seed": seed, "refusal": " ".join(str(error).split())}
        (formulas,) = empirical_factors(crank)
        return {
            "seed": seed,
            "seconds": time.perf_counter() - start,
            "meshes": max(len(run.levels) for run in result.fe.runs),
            "elements": max(run.levels[-1].elements for run in result.fe.runs),
            "recommendations_met": all(check.met for run in result.fe.runs for check in run.mesh_checks),
            "warnings": result.fe.warnings,
            "peaks": _peaks(result.fe),
            "fe": result.factors,
            "empirical": {name: (e.value, not e.invalid) for name, e in formulas.factors.items()},
            "dimensions": {dimension.ratio: dimension.value for dimension in formulas.dimensions},
        }

    return _kept(f"throw-{seed}", compute)


def finer(seed):
    return _kept(f"finer-{seed}", lambda: _peaks(refined(random_throw(seed), (0, 1, 5))))


def _robustness(outcomes, done):
    meshes = Counter(run["meshes"] for run in done)
    seconds = [run["seconds"] for run in done]
    rows = [
        ("Throws", len(outcomes)),
        (
            "With an exact coincidence (T = R, B = D_G, B = D + 2R, S = 0)",
            sum(bool(coincidence(s)) for s in SEEDS),
        ),
        ("With an oil bore", sum("oil_bore" in random_throw(seed) for seed in SEEDS)),
        ("Finished with both criteria and the tolerance met", len(done)),
        ("Of those, with every mesh recommendation met", sum(run["recommendations_met"] for run in done)),
        ("Throws by meshes needed", "; ".join(f"{n} with {count}" for count, n in sorted(meshes.items()))),
        ("Seconds, median and longest", f"{statistics.median(seconds):.0f} and {max(seconds):.0f}"),
    ]
    rows += [(f"Refused: seed {run['seed']}", run["refusal"]) for run in outcomes if "refusal" in run]
    return table(("", "Result"), rows)


def checked(done):
    return [run for run in done if run["elements"] < MOST_ELEMENTS_CHECKED][:CHECKED]


def _estimates(done):
    groups = {"Peak factors": [], "β_Q": []}
    for run in checked(done):
        for name, (truth, _) in finer(run["seed"]).items():
            value, estimate = run["peaks"][name]
            groups["β_Q" if name.startswith("beta_Q") else "Peak factors"].append(
                (abs(value / truth - 1), estimate)
            )
    rows = []
    for name, pairs in groups.items():
        errors = [error for error, _ in pairs]
        covered = sum(estimate >= error for error, estimate in pairs)
        large = [estimate / error for error, estimate in pairs if error > 0.005]
        least = f"{min(large):.2f} (of {len(large)})" if large else "none so large"
        rows.append(
            (
                name,
                len(pairs),
                per_cent(statistics.median(errors)),
                per_cent(max(errors)),
                f"{covered / len(pairs):.0%}",
                least,
            )
        )
    return table(
        (
            "",
            "Count",
            "Median error",
            "Largest error",
            "Covered by the estimate",
            "Least estimate over error, where that exceeds 0.5 %",
        ),
        rows,
    )


def _formulas(done):
    rows = []
    for factor in "alpha_B", "alpha_T", "beta_B", "beta_T", "beta_Q", "gamma_B", "gamma_T":
        cells = [factor]
        for valid in True, False:
            pairs = [
                (run["fe"][factor], run["empirical"][factor][0])
                for run in done
                if run["empirical"].get(factor, (0, None))[1] is valid
            ]
            ratios = [fe / formula for fe, formula in pairs if formula > 0]
            cells += [
                f"{sum(fe > formula for fe, formula in pairs)} of {len(pairs)}",
                f"{min(ratios):.2f} to {max(ratios):.2f}",
            ]
        rows.append(cells)
    return table(
        ("Factor", "Unsafe, in range", "FE over formula", "Unsafe, out of range", "FE over formula"), rows
    )


def tables():
    outcomes = []
    for seed in SEEDS:
        print(f"Throw {seed} of {len(SEEDS)}", file=sys.stderr)
        outcomes.append(outcome(seed))
    done = [run for run in outcomes if "refusal" not in run]
    draw_map(done, ROOT / "docs" / "images" / "formula-map.png")
    return f"""Seeded random throws at default settings: s −0.8 to 0.7, w 0.15 to 1.0, b up to 2.6,
r 0.015 to 0.16, recesses up to 1.6 R, bores up to 0.8 D, oil bores up to 0.3 D, pins of 30 to 1000 mm.
The error estimate's weights were set on other seeds.

{_robustness(outcomes, done)}

### The error estimate

The first {len(checked(done))} throws of under {MOST_ELEMENTS_CHECKED:,} elements,
against the sixth refinement level, whose elements at the peaks are a third as large.

{_estimates(done)}

### Where the formulas are unsafe

A formula is unsafe where FE gives more. The ratios leave out formula values that are not positive.

{_formulas(done)}

![FE over empirical factors, by overlap and web thickness](images/formula-map.png)"""
