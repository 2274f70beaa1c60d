"""Only some of a paper's tables and figures, with no verdict on the paper."""

import warnings

from kplib.experiments.batching import outstanding
from kplib.replication.running.results import Results, run
from kplib.replication.running.schedule import Plan
from kplib.replication.showing.exhibits import Exhibits
from kplib.report.prose import Paragraph, count


def excerpt(plan: Plan) -> Exhibits:
    """Make and save the plan's exhibits. A notebook that asked for them shows them, and ends in this cell."""
    from IPython.display import display

    asked, in_notebook = plan.exhibits, plan.parameters.of_notebook
    if in_notebook:
        runs, _ = outstanding([job.batch for job in plan.jobs], None)
        note = f"Only {asked} will be made, from {count(runs, 'run')}, and the later cells are skipped."
        display(
            Paragraph(f"{note} The prose describes the published run of the full protocol.", warning=True)
        )
    exhibits = Exhibits(Results(plan, run(plan)))
    parts = [*map(exhibits.tables, asked.tables), *map(exhibits.figures, asked.figures)]
    if in_notebook:
        display(*parts)
        warnings.filterwarnings("ignore", "To exit: use")  # IPython's advice on leaving its shell
        raise SystemExit  # papermill takes this for a good end, and JupyterLab's Run All stops at it
    return exhibits
