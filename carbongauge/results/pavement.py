"""The structural pavement alone, as NTRO 2025 bounds it, and its layers."""

from ..analysis.ledger import sum_by_key
from ..analysis.size import tonnes_per
from ..analysis.study import Study
from ..model import Row, col, sheets
from ..model.sheets.pavement import AREA, THICKNESS, WASTAGE, WORK
from ..model.terms import MATERIALS
from ..model.wording import count_of
from .rounding import AMOUNT, EXACT, INTENSITY, tonnes_format
from .table import Column, Muted, Table
from .totals import MODULES_IN_TOTAL, NOT_ASSESSED, SHARE_COLUMN, module_label

PAVEMENT_MODULES = ("A1-A3", "A4", "A5", "B2-B4", "C1-C4")
_MOST_LAYERS = 60


def pavement_by_module(study: Study) -> Table:
    pavement, lane_km = study.tally.pavement_alone(), study.size.lane_km
    total = study.tally.pavement_tonnes
    columns = [
        Column("total", "Emissions", tonnes_format(total), adds_up=True),
        Column("per_lane_km", "Per lane-km", INTENSITY),
        SHARE_COLUMN,
    ]
    title = f"The pavement alone, over {count_of(study.period, 'year')} (t CO2-e)"
    note = (
        "The structural layers, with their haulage, plant, maintenance and removal. It leaves out earthworks, paths, "
        "kerbs, drainage, structures, furniture, lighting and signals (NTRO section 1.2.2)."
    )
    table = Table("pavement", title, "Pavement module", columns, note)
    for module in MODULES_IN_TOTAL:
        tonnes = pavement.modules[module].total
        if module in pavement.modules_assessed:
            table.add(module, module_label(module), tonnes, tonnes_per(tonnes, lane_km), pavement.share(tonnes))
        elif module in PAVEMENT_MODULES:
            table.add(module, module_label(module), absent=NOT_ASSESSED)
    table.add_total(total, tonnes_per(total, lane_km), pavement.share(total))
    if "D" in pavement.modules_assessed:
        credit = pavement.modules["D"].total
        table.add("D", f"{module_label('D')}, reported separately", credit, tonnes_per(credit, lane_km))
    return table


def pavement_materials(study: Study) -> list[str]:
    """The pavement's materials, with the largest emitter first."""
    flows = (line for line in study.tally.counted if line.flow.origin.pavement and line.flow.category in MATERIALS)
    tonnes = sum_by_key((line.flow.factor.item, line.total) for line in flows)
    return sorted(tonnes, key=lambda item: -tonnes[item])


def layers(study: Study) -> Table:
    """The Layers sheet, by option. If it is long, the areas of like layers are added together."""
    rows = study.inputs.rows(sheets.LAYERS)
    is_merged = len(rows) > _MOST_LAYERS
    columns = [
        Column("years", "Years"),
        Column("thickness", "Thickness (mm)", EXACT.in_unit("mm")),
        Column("density", "Density (t/m³)", EXACT.in_unit("t/m³")),
        Column("wastage", "Wastage (%)", EXACT),
        Column("area", "Area (m²)", AMOUNT.in_unit("m²")),
    ]
    note = "Year 0 is construction. Years after the design life are not counted."
    if is_merged:
        note += " The areas of like layers are added together."
    table = Table("layers", "Pavement layers and maintenance", "Layer", columns, note)
    by_option: dict[str, list[Row]] = {}
    for row in rows:
        by_option.setdefault(", ".join(study.context.options_of(row)), []).append(row)
    for option, members in by_option.items():
        if study.options:
            table.add_group(option_label(option))
        areas = sum_by_key(((0 if is_merged else row.line, _layer(row)), row.number(AREA) or 0.0) for row in members)
        for (_, layer), area in areas.items():
            table.add(str(len(table.rows)), *layer, area)
    return table


def _layer(row: Row) -> tuple[str, str, float, float | str, float]:
    """A layer's name, years, thickness, density and wastage."""
    name = f"Mill {row.text(col.ITEM)}" if row.text(WORK) == "Mill" else row.text(col.ITEM)
    years = ", ".join(map(str, row.years(col.YEARS))) or "0"
    density = row.number(col.DENSITY) or Muted("Library")
    return name, years, row.number(THICKNESS) or 0.0, density, row.number(WASTAGE) or 0.0


def option_label(option: str) -> str:
    """The subheading over the rows of one option, or over those that all options share."""
    return f"Option {option}" if option else "Every option"
