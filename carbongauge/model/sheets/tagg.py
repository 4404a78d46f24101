"""The tables that every workbook has."""

from dataclasses import replace

from ..schema import LARGEST, YES_OR_NO, Field, Sheet, one_of, percent, yes_or_no
from ..terms import CATEGORY_OF_KIND, CONSTRUCTION, DATA_LEVELS
from ..terms import MAINTENANCE as MAINTENANCE_STAGE
from ..terms import OPERATION as OPERATION_STAGE
from .columns import ACTIVITY, BASIS, GROUP, HAUL, MODULE, PAYLOAD, RECORD, REPLACES, STAGE, UNIT, item, quantity
from .project import BIOMASS_CLASSES, DIESELS

_LISTED = "Listed items need only a quantity. For a second row of an item, pick it in a spare row."
_AGGREGATE = Field("Aggregate", "name", "Another aggregate in place of the default.", offers="Aggregates", width=16)

CHECKLIST = Sheet(
    "Checklist",
    "Step 2. Answer the materiality checklist",
    "Answering No leaves a source out of the totals and turns its cells dark grey. A blank answer leaves nothing out.",
    amounts=("Answer", "Reason"),
    listed=True,
    spare_rows=0,
    fields=(
        Field("Group", "info", "The stage that the question is about.", width=14),
        item("The emission source.", "", width=24),
        Field("Question", "info", "TAGG's test, with the threshold for the project's region.", width=74),
        Field("Answer", "choice", "Yes, No or blank.", choices=YES_OR_NO, width=10),
        Field("Reason", "text", "Why, above all for a No. It is printed with the results.", width=44),
    ),
)

SITE = Sheet(
    "Site",
    "Step 3. Site offices, vehicles and plant",
    "Enter months on site, or km driven. Works rows already hold their own plant, so list here only what is extra.",
    stage=CONSTRUCTION,
    listed=True,
    fields=(
        GROUP,
        item(_LISTED, "Site", width=36),
        quantity("Months on site (two machines for three months is 6), or km driven."),
        UNIT,
        BASIS,
        Field(
            "Fuel",
            "choice",
            "Blank is diesel. A hybrid uses petrol, and site vehicles follow the project's petrol share.",
            choices={
                **DIESELS,
                "Petrol": ("Unleaded Petrol", "Gasoline", "ULP"),
                "LPG": (),
                "Ethanol (10%)": ("E10",),
            },
            width=15,
        ),
        Field(
            "Load",
            "choice",
            "For plant. Low is mostly idling, and High is full power without rest. Blank is Medium.",
            choices=one_of("Low", "Medium", "High"),
            width=9,
        ),
        *RECORD,
    ),
)

WORKS = Sheet(
    "Works",
    "Step 3. Demolition, earthworks, pavements, structures, drainage and furniture",
    "Enter the size of each part of the works. TAGG's default quantities turn it into fuel and materials.",
    stage=CONSTRUCTION,
    listed=True,
    spare_rows=30,
    fields=(
        replace(GROUP, width=17),
        item(_LISTED, "Works", width=54),
        quantity("The area, length, volume or number, in the unit beside it."),
        UNIT,
        BASIS,
        Field("Concrete", "name", "Another concrete in place of the default.", offers="Concretes", width=26),
        Field("Steel", "name", "Another steel in place of the default.", offers="Steels", width=16),
        _AGGREGATE,
        HAUL,
        PAYLOAD,
        *RECORD,
    ),
)

VEGETATION = Sheet(
    "Vegetation",
    "Step 3. Vegetation cleared",
    "Enter the area of each type. It gives the carbon sink lost, the fuel to clear it, and any disposal to landfill.",
    stage=CONSTRUCTION,
    listed=True,
    spare_rows=10,
    fields=(
        replace(GROUP, width=13),
        item("A vegetation class, its letter, or a major vegetation group.", "Vegetation", width=40),
        quantity("The area cleared.", "ha"),
        BASIS,
        Field("Biomass class", "choice", "Australia: blank uses the Project sheet's.", choices=BIOMASS_CLASSES),
        Field("Clearing type", "name", "New Zealand: how heavy the clearing is.", offers="Clearing types", width=24),
        percent("Landfilled", "The share that goes to landfill. What is mulched or left to rot counts as nothing."),
        Field("Mass", "number", "All that is cleared, if known. Blank estimates it from the area.", "t", width=10),
        HAUL,
        PAYLOAD,
        *RECORD,
    ),
)

OPERATION = Sheet(
    "Operation",
    "Step 3. Lighting, signals and ITS",
    "Enter metres lit and intersections, or count the lamps and equipment. Use one way or the other for each asset.",
    stage=OPERATION_STAGE,
    listed=True,
    fields=(
        GROUP,
        item(_LISTED, "Operation", width=48),
        quantity("Metres lit on one side (both sides is twice the length), or how many."),
        UNIT,
        BASIS,
        Field(
            "Watts",
            "number",
            "One lamp's or sign's power. Blank uses the listed rating.",
            maximum=1e7,
            width=9,
            implied_unit="W",
        ),
        Field(
            "Hours per day",
            "number",
            "Blank is 12 for lighting, and 24 for the rest.",
            maximum=24,
            width=10,
            implied_unit="hours",
        ),
        *RECORD,
    ),
)

MAINTENANCE = Sheet(
    "Maintenance",
    "Step 3. Major maintenance",
    "Enter the area of pavement to maintain. TAGG's 50-year quantities are scaled to the assessment period.",
    stage=MAINTENANCE_STAGE,
    listed=True,
    spare_rows=10,
    fields=(
        replace(GROUP, width=10),
        item(_LISTED, "Maintenance", width=36),
        quantity("The area of pavement."),
        UNIT,
        BASIS,
        _AGGREGATE,
        HAUL,
        PAYLOAD,
        *RECORD,
    ),
)

QUANTITIES = Sheet(
    "Quantities",
    "Step 3. Known quantities",
    "Fuel, power, materials, waste and travel that you know from a schedule or invoices. Tunnels go here too.",
    spare_rows=60,
    fields=(
        STAGE,
        ACTIVITY,
        item("Anything that has a factor, your own factors included.", "Factors", width=36),
        replace(quantity("How much, in the unit beside it. Only module D may be negative."), minimum=-LARGEST),
        UNIT,
        yes_or_no("Per year", "Yes multiplies the quantity by the assessment period."),
        HAUL,
        PAYLOAD,
        REPLACES,
        MODULE,
        Field(
            "Claimed", "number", "A figure stated elsewhere for this row, to be checked.", "t CO2-e", minimum=-LARGEST
        ),
        *RECORD,
    ),
)

_KINDS = {
    **{kind.capitalize(): () for kind in CATEGORY_OF_KIND if kind not in ("mixing", "material", "fuel")},
    "Other fuel": ("Fuel",),
    "Other material": ("Material",),
}

OWN_FACTORS = Sheet(
    "Own factors",
    "Your own emission factors",
    "A new name adds an item, such as a product with an EPD. A published name replaces that factor everywhere.",
    amounts=("Scope 1", "Scope 2", "Scope 3"),
    spare_rows=20,
    fields=(
        item("A new name, or a published item to override.", "Factors", width=36),
        replace(UNIT, hint="The unit that the factor is for, such as t, m³, kL or kWh.", required=True),
        *(
            Field(f"Scope {scope}", "number", hint, "t CO2-e per unit", minimum=-LARGEST, width=16)
            for scope, hint in enumerate(
                (
                    "Released on site. In tonnes: divide a figure in kg by 1,000.",
                    "From purchased electricity. In tonnes: divide a figure in kg by 1,000.",
                    "Upstream, such as an EPD's A1-A3. In tonnes: divide a figure in kg by 1,000.",
                ),
                start=1,
            )
        ),
        Field("Source", "text", "The EPD or publication, so that a checker can find it.", required=True, width=48),
        Field("Kind", "choice", "For a new item: where it is reported.", choices=_KINDS, width=15),
        Field(
            "Data level",
            "choice",
            "Its place in the data hierarchy. A supplier's EPD is Product specific.",
            choices={**one_of(*DATA_LEVELS), "Product specific": ("EPD",)},
            width=17,
        ),
        Field("Density", "number", "To convert between m³ and tonnes.", "t/m³", positive=True, maximum=25, width=10),
    ),
)
