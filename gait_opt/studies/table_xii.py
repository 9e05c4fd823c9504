"""The paper's experiment on the NAO (its Table XII): how it is run, and its printed figures beside ours."""

from gait_opt.studies.tables import Table

ALGORITHMS, RUNS = ("corco-released", "frofi", "defr"), 25
# The paper's learning stage, a twentieth of the run, ends at generation 10. It gives no population.
SETTINGS = ("search.generations=200", "search.population=20")

STATISTICS = ("Best", "Mean", "Worst", "Std")
_PRINTED_M = {
    "CORCO": (2.949078, 2.296031, 1.809316, 0.386405),
    "FROFI": (2.544173, 1.183916, 0.484514, 0.823426),
    "DEFR": (1.657536, 0.809671, 0.084154, 0.604805),
}


def beside_ours(ours: dict[str, dict[str, str]], means_m: dict[str, float]) -> Table:
    """The printed table, with our row under each of its own.

    `ours` has each of our algorithms' cells by their heading, and `means_m` its mean distance.
    """
    rows = []
    for (name, printed), algorithm in zip(_PRINTED_M.items(), ALGORITHMS, strict=True):
        cells = {heading: f"{value:.3f}" for heading, value in zip(STATISTICS, printed, strict=True)}
        rows.append({"Algorithm": name, "Whose": "the paper's"} | cells)
        if algorithm in ours:
            cells = {heading: ours[algorithm][heading] for heading in STATISTICS}
            rows.append({"Algorithm": algorithm, "Whose": "ours"} | cells)
    note = (
        f"The paper's {RUNS} runs were in Webots 6.2.4, within bounds that it does not give, so compare only"
    )
    note += " the order."
    if set(ALGORITHMS) <= means_m.keys():
        corco, frofi, defr = (means_m[algorithm] for algorithm in ALGORITHMS)
        verdict = "are" if corco > frofi > defr else "are not"
        note += f" Our means {verdict} in the paper's order: CORCO, then FROFI, then DEFR."
    return Table("The paper's Table XII beside ours (m)", rows, note, labels=2)
