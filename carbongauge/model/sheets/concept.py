"""The sheets of the `concept` group (ROADEO 2011).

No field has a default or is required, so that a workbook may carry these sheets without using them.
"""

from collections.abc import Mapping
from dataclasses import replace

from ..schema import Field, Sheet, one_of, percent
from ..terms import CONSTRUCTION
from .columns import BASIS, GROUP, NOTES, UNIT, item, quantity

NEW_ALIGNMENT, WIDENING, REHABILITATION = "New alignment", "Widening", "Rehabilitation"
PAVED, RIGID = "Paved", "Cement concrete"
ROAD_TYPES = {
    "Expressway": ("Freeway", "Motorway"),
    "National road": ("National",),
    "Provincial road": ("Provincial",),
    "Rural road": ("Rural",),
}
_PAVEMENTS = {
    RIGID: ("Cement concrete pavement", "Concrete"),
    "Bituminous on granular": ("Bituminous pavement on granular materials",),
    "Bituminous on cement-bound": ("Bituminous pavement on hydraulic bound materials",),
    "Bituminous on bituminous": ("Bituminous pavement on bituminous bound materials",),
    **one_of("Surface dressing", "Gravel"),
}
_BINDERS = {
    "Hydraulic Binder": (),
    "Portland Cement": ("Cement CEM I", "CEM I"),
    "Cement CEM II": ("CEM II",),
    "Lime (calcined)": ("Quicklime",),
    **one_of(
        *(f"Road Binder {blend}" for blend in ("70% Slag", "50% Slag", "30% Slag", "30% Limestone", "30% Fly Ash"))
    ),
}
_SURFACES = one_of(PAVED, "Unpaved")


def _choice(name: str, hint: str, choices: Mapping[str, tuple[str, ...]], section: str = "") -> Field:
    return Field(name, "choice", hint, choices=choices, section=section)


def _land_cover(number: int, section: str = "") -> tuple[Field, Field]:
    return (
        Field(f"Land cover {number}", "name", "What grows there now.", offers="Land covers", section=section),
        percent(f"Land cover {number} share", "Its share of the area of clearing and grubbing."),
    )


CONCEPT = Sheet(
    "Concept",
    "Concept estimate: the road",
    "For an estimate before any design exists (ROADEO). Describe the road here, then fill in Concept works.",
    form=True,
    group="concept",
    stage=CONSTRUCTION,
    fields=(
        _choice(
            "Works type",
            "Widening builds the extra width and overlays the old road. Rehabilitation only overlays it.",
            one_of(NEW_ALIGNMENT, WIDENING, REHABILITATION),
            "Type and length",
        ),
        _choice("Road type", "Sets the haul distances, the size of the plant and the signs.", ROAD_TYPES),
        Field("Road length", "number", "Blank uses the Project sheet's.", "km", positive=True, maximum=10_000),
        Field("Length in tunnel", "number", "This part needs no subgrade preparation.", "km", maximum=10_000),
        Field(
            "Lanes",
            "number",
            "Both directions together, once the works are done. Blank uses the Project sheet's.",
            positive=True,
            maximum=40,
            section="Cross-section",
        ),
        Field("Lane width", "number", "Of one lane.", "m", positive=True, maximum=10),
        Field("Shoulder width", "number", "On each of the two sides. Blank is none.", "m", maximum=20),
        _choice("Shoulder type", "Unpaved shoulders get the lower layers only.", _SURFACES),
        Field("Median width", "number", "Blank is none.", "m", maximum=100),
        _choice("Median type", "An unpaved median gets the lower layers only.", _SURFACES),
        Field(
            "Existing width",
            "number",
            "The old road, with its shoulders. For widening and rehabilitation.",
            "m",
            maximum=500,
        ),
        Field(
            "Longitudinal profile",
            "number",
            "The mix of cut and fill: -100 is all cut, 0 is as much cut as fill, and 100 is all fill.",
            "%",
            minimum=-100,
            maximum=100,
            section="Earthworks",
        ),
        percent("Rock", "The share of the cut that is hard rock."),
        percent("Cut reused", "The share of the cut soil that is fit for fill. The rest goes to disposal."),
        percent("Embankment treated", "The share of the reused soil that is treated with binder. Blank is none."),
        percent("Subgrade treated", "The share of the subgrade that is treated with binder. Blank is none."),
        _choice("Binder", "Blank is ROADEO's hydraulic binder of no stated type.", _BINDERS),
        _choice("Pavement type", "Names the catalogue to take layer thicknesses from.", _PAVEMENTS, "Pavement"),
        Field(
            "Design traffic",
            "number",
            "Over the design life. Gives the traffic class.",
            "million ESA",
            positive=True,
            maximum=2000,
        ),
        Field("Subgrade CBR", "number", "Gives the subgrade class.", "%", positive=True, maximum=200),
        _choice(
            "Overlay type",
            "For widening and rehabilitation.",
            {"Bituminous": ("Asphalt",), **one_of("Surface dressing", "Gravel", "None")},
        ),
        _choice(
            "Wall type",
            "Needed if you enter walls. Steel is sheet piling.",
            {"Steel": ("Sheet pile",), **one_of("Reinforced concrete", "Reinforced earth")},
            "Structures and barriers",
        ),
        _choice(
            "Standard bridge type", "Needed for standard and interchange bridges.", one_of("Concrete", "Composite")
        ),
        _choice("Major bridge type", "Needed if you enter major bridges.", one_of("Concrete", "Composite", "Steel")),
        _choice("Barrier type", "Needed if you enter barriers.", one_of("Steel", "Concrete", "Timber")),
        *_land_cover(1, "Land-use change"),
        *_land_cover(2),
        _choice(
            "Biomass level", "Within the range for that land cover. Blank is Average.", one_of("Low", "Average", "High")
        ),
    ),
)


def _listed(name: str, title: str, intro: str, hint: str, basis: str) -> Sheet:
    return Sheet(
        name,
        title,
        intro,
        group="concept",
        stage=CONSTRUCTION,
        listed=True,
        spare_rows=0,
        fields=(
            GROUP,
            item("Each item can be given once.", "", width=52),
            quantity(hint),
            replace(UNIT, width=9),
            replace(BASIS, hint=basis),
            Field("Data source", "text", "Where the number comes from.", width=22),
            NOTES,
        ),
    )


WORKS = _listed(
    "Concept works",
    "Concept estimate: the works",
    "The ROADEO manual suggests none of these, so enter your own estimates. What you leave blank is not counted.",
    "Your estimate, in the unit beside it.",
    "The item's symbol, and what it covers.",
)
OVERRIDES = _listed(
    "Concept overrides",
    "Concept estimate: your own quantities, distances and densities",
    "Optional. A number here replaces the suggested value, and everything that follows from it is worked out again.",
    "Blank keeps the suggested value, which the Concept estimate sheet shows. 0 is a value.",
    "The rule that gives the suggested value.",
)
RATES = _listed(
    "Concept rates",
    "Concept estimate: your own rates of materials and diesel",
    "Optional. A number here replaces ROADEO's rate of material or diesel for one unit of the works.",
    "Blank keeps the rate in Basis. 0 is a value.",
    "The suggested rate.",
)
