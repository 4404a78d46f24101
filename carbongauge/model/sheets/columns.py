"""Columns that several tables share."""

from ..schema import Field, one_of, yes_or_no
from ..terms import ACTIVITIES, ACTUAL, ESTIMATED, MODULES, STAGES

GROUP = Field("Group", "info", "The part of the source table that the item belongs to.", width=22)
BASIS = Field("Basis", "info", "What the published row assumes, and its table.", width=52)
UNIT = Field(
    "Unit",
    "unit",
    "The item's usual unit appears by itself. Type over it to use another, such as ha, km, L or MWh.",
    offers="Units",
    width=13,
    also=("Units", "UOM", "Unit of measure"),
)
HAUL = Field(
    "Haul distance",
    "number",
    "One way, by truck. Blank uses the distance on the Project sheet; 0 means no haulage.",
    "km",
    maximum=20_000,
)
PAYLOAD = Field("Payload", "number", "One truck's load. Blank uses the Project sheet's.", "t", positive=True, width=10)
OPTION = Field("Option", "text", "The design option that this row belongs to. Blank belongs to all.", width=22)
NOTES = Field("Notes", "text", "Anything that a checker should know.", width=26)
RECORD = (
    Field(
        "Data quality",
        "choice",
        "Actual (measured or invoiced, ±5%) or Estimated (±10%). Default quantities are always ±30%.",
        choices={ACTUAL: ("Measured",), ESTIMATED: ("Estimate",)},
        width=11,
    ),
    Field("Data source", "text", "Where the number comes from: a drawing, a schedule, an invoice.", width=22),
    OPTION,
    NOTES,
)
STAGE = Field("Stage", "choice", "When in the road's life.", choices=one_of(*STAGES), required=True, width=14)
ACTIVITY = Field(
    "Activity",
    "choice",
    "The part of the works. Blank is reported as Other.",
    choices={**one_of(*ACTIVITIES), "ITS": ("Intelligent transport systems",)},
    width=22,
)
MODULE = Field(
    "Module",
    "choice",
    "The life-cycle module. Blank picks it from the stage and the item. B8 and D stay beside the total.",
    choices={
        **one_of(*MODULES),
        "A1-A3": ("A1", "A2", "A3"),
        "B2-B4": ("B2", "B3", "B4"),
        "C1-C4": ("C1", "C2", "C3", "C4"),
    },
    width=9,
)
REPLACES = yes_or_no(
    "Replaces default",
    "Yes drops default quantities of the same kind in this stage and activity, so that nothing counts twice.",
)
YEARS = Field(
    "Years",
    "years",
    "Blank or 0 is construction. Years after opening, such as 10; 20; 30, repeat the row as maintenance.",
    width=13,
)


def item(hint: str, offers: str, width: int = 44) -> Field:
    return Field("Item", "name", hint, offers=offers, required=True, width=width)


def quantity(hint: str, unit: str = "") -> Field:
    return Field("Quantity", "number", hint, unit, required=True, width=14, also=("Qty",))
