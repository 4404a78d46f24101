"""`carbongauge factors` and its subcommands."""

from pathlib import Path
from typing import Annotated, Any

import typer

import carbongauge

from ..model.version import JSON_FORMAT
from ..model.wording import counted, figure
from .options import Factors, Json, Region
from .terminal import STDOUT, reporting_errors, say, send_json, table

app = typer.Typer(rich_markup_mode=None)
Name = Annotated[str, typer.Argument(help="A factor set's name.", show_default=False)]


@app.callback(invoke_without_command=True)
def _factors(context: typer.Context) -> None:
    """List, show, compare and check factor sets."""
    if context.invoked_subcommand is None:
        list_sets()


@app.command("list")
def list_sets(factors: Factors = None, json: Json = None) -> None:
    """List the factor sets."""
    with reporting_errors(json):
        sets = carbongauge.list_factor_sets(factors=factors or ())
        if _printed(json, "sets", sets):
            rows = (
                [each["name"], each["title"], ", ".join(each["countries"]), each["extends"], each["hash"]]
                for each in sets
            )
            table(("Name", "Title", "For", "Extends", "Content hash"), rows, left=5)


@app.command()
def show(
    name: Name,
    region: Region = None,
    item: Annotated[str | None, typer.Option(metavar="TEXT", help="Only the items whose name holds this.")] = None,
    factors: Factors = None,
    json: Json = None,
) -> None:
    """Show a set's factors with their sources, in t CO2-e for one unit."""
    with reporting_errors(json):
        found = carbongauge.show_factors(name, region=region, item=item, factors=factors or ())
        if _printed(json, "factors", found):
            rows = (
                [
                    each["item"],
                    each["region"],
                    each["source"],
                    each["status"],
                    each["unit"],
                    *map(_number, each["scopes"]),
                ]
                for each in found
            )
            table(("Item", "Region", "Source", "Status", "Unit", "Scope 1", "Scope 2", "Scope 3"), rows, left=5)


@app.command()
def compare(before: Name, after: Name, region: Region = None, factors: Factors = None, json: Json = None) -> None:
    """Show the factors that differ between two sets, in t CO2-e for one unit."""
    with reporting_errors(json):
        changes = carbongauge.compare_factors(before, after, region=region, factors=factors or ())
        if _printed(json, "changes", changes):
            rows = (
                [
                    *(each[key] for key in ("item", "region", "unit")),
                    *(_number(each[key]) for key in ("before", "after")),
                    each["status"] if each["percent"] is None else f"{each['percent']:+.1f}%",
                ]
                for each in changes
            )
            table(("Item", "Region", "Unit", before, after, "Change"), rows, left=3)


@app.command()
def check(folder: Annotated[Path, typer.Argument(help="The set's folder.")], factors: Factors = None) -> None:
    """Check a set of your own before you use it."""
    with reporting_errors():
        warnings = carbongauge.check_factors(folder, factors=factors or ())
    for warning in warnings:
        say(warning, colour="yellow")
    say(f"{folder} can be used, with {counted(len(warnings), 'warning')}.")


def _printed(json: str | None, key: str, records: list[dict[str, Any]]) -> bool:
    """Sends any JSON, and says whether a table is wanted too."""
    send_json({"format": JSON_FORMAT, key: records}, json)
    return json != STDOUT


def _number(value: float | None) -> str:
    return "" if value is None else figure(value)
