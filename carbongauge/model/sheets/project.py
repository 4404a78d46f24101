"""The Project form."""

from ..schema import YES, Field, Sheet, one_of, percent, yes_or_no
from ..terms import REGION_NAMES, STAGES

DIESELS = {"Diesel": (), "Biodiesel (B10)": ("B10",), "Biodiesel (B20)": ("B20",), "Biodiesel": ("B100",)}
BIOMASS_CLASSES = {str(number): (f"Class {number}",) for number in range(1, 8)}


def stage_label(stage: str) -> str:
    return f"Assess {stage.lower()}"


_STAGE_HINTS = (
    "Air travel and other design work, from the Quantities sheet.",
    "The Site, Works and Vegetation sheets.",
    "The Operation sheet: lighting, signals and ITS.",
    "The Maintenance sheet.",
    "Removal and disposal, from the Quantities sheet. TAGG itself leaves this stage out.",
)

PROJECT = Sheet(
    "Project",
    "Step 1. Describe the project and choose its stages",
    "Only Region and Factor set are required. Fill in the rest where you know it.",
    form=True,
    fields=(
        Field("Project name", "text", "Printed on every result sheet.", section="The road"),
        Field(
            "Region",
            "choice",
            "Sets the electricity grid, the factors and the checklist's thresholds.",
            choices={code: (name,) for code, name in REGION_NAMES.items()},
            required=True,
        ),
        Field(
            "Factor set",
            "name",
            "The published factors to use. tagg-2013 compares with older assessments.",
            offers="Factor sets",
            required=True,
        ),
        Field("Road length", "number", "For results per km, and for the checklist.", "km", positive=True),
        Field("Lanes", "number", "Both directions together, for results per lane-km.", positive=True, maximum=40),
        Field(
            "Assessment period",
            "number",
            "The years of operation and maintenance to count: the design life.",
            "years",
            minimum=1,
            maximum=200,
            whole=True,
            default=50.0,
        ),
        *(
            yes_or_no(stage_label(stage), hint, YES, "Stages to assess" if stage == STAGES[0] else "")
            for stage, hint in zip(STAGES, _STAGE_HINTS, strict=True)
        ),
        Field(
            "Biomass class",
            "choice",
            "Australia only: 1 to 7, from the maps in TAGG Appendix E. If in doubt, take the higher.",
            choices=BIOMASS_CLASSES,
            section="Assumptions",
        ),
        percent("Petrol share", "The share of site vehicles that run on petrol.", 0.0),
        Field(
            "Site diesel",
            "choice",
            "The fuel that stands for diesel wherever a default quantity gives it.",
            choices=DIESELS,
            default="Diesel",
        ),
        Field(
            "Haul distance",
            "number",
            "One way, for all materials and waste unless a row gives its own. Blank counts no haulage.",
            "km",
            maximum=20_000,
        ),
        Field("Payload", "number", "One truck's load. TAGG gives none: 25 t is an assumption.", "t", positive=True),
        Field(
            "Source errata",
            "choice",
            "As printed compares with other TAGG assessments. Corrected mends known faults in its tables.",
            choices=one_of("As printed", "Corrected"),
            default="As printed",
        ),
        Field("Selected option", "text", "If rows name design options: the one to report. Blank takes the first."),
        Field(
            "Opening year",
            "number",
            "The first year of operation. Adds emissions by year and their carbon value.",
            minimum=1950,
            maximum=2150,
            whole=True,
            section="Electricity and time",
        ),
        Field(
            "Grid trend",
            "choice",
            "Projected follows the Australian Government's 2024 outlook, and needs an opening year.",
            choices=one_of("Constant", "Projected"),
            default="Constant",
        ),
        percent("Renewable share", "Of purchased electricity. Its effect is shown beside the total."),
        Field("WA grid", "choice", "Western Australia only. Blank is the SWIS.", choices=one_of("SWIS", "NWIS")),
        Field("Grid factor", "number", "Only for region Other: that country's grid.", "kg CO2-e/kWh", maximum=3),
        Field("Location", "text", "Town, route or chainage.", section="For benchmarking (TAGG section 3.3)"),
        Field("Setting", "choice", "Urban or rural.", choices=one_of("Urban", "Rural")),
        Field("Description of works", "text", "Such as a new road, a widening, a duplication or an upgrade."),
        Field("Project value", "number", "In millions of dollars.", "$m"),
        Field("Duration", "number", "Of construction.", "years", maximum=50),
        Field("Pavement type", "text", "The main pavement design."),
        Field("Road width", "number", "The paved width.", "m", positive=True, maximum=500),
        Field("Pavement area", "number", "Blank adds up the road pavements that you enter.", "m²", positive=True),
        yes_or_no("Ground stabilisation", "Whether the ground needs stabilising."),
        Field("Structures", "text", "How many bridges and interchanges, and of what type."),
        Field("Number of tunnels", "number", "Enter their quantities on the Quantities sheet.", whole=True),
        Field("Tunnel length", "number", "All tunnels together.", "km"),
        Field("Project ID", "text", "Your job or contract number.", section="For the Word report"),
        Field("Revision", "text", "Of this assessment, such as B or As built."),
        Field("Prepared by", "text", "Who to ask about it."),
        Field("Climate zone", "text", "Such as temperate or tropical."),
        Field("Traffic loading", "text", "The design traffic, such as 12 million ESA."),
        Field("Reason for exclusions", "text", "Why any stage or life-cycle module has been left out."),
        Field("Commentary", "text", "Decisions made, and what they mean for targets or procurement."),
        Field("Confidential data", "text", "Which data are commercially sensitive, or None."),
        Field(
            "Base scenario",
            "text",
            "The scenario that others are compared with. Blank takes Do minimum, or else the first.",
            section="Traffic scenarios",
            group="road-use",
        ),
        Field(
            "Project scenario",
            "text",
            "The scenario reported as module B8. Blank takes the first that is not the base.",
            group="road-use",
        ),
        Field(
            "Uncertainty allowance",
            "number",
            "Your own margin, added to the total in a figure beside it.",
            "%",
            maximum=100,
            section="Allowance and offsets",
            group="biomass",
        ),
        Field("Offset price", "number", "To show the cost of offsetting the total.", "$/t CO2-e", group="biomass"),
    ),
)
