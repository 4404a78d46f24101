"""The sheets of the `road-use` and `biomass` groups."""

from dataclasses import replace

from ..schema import Field, Sheet
from ..terms import CONSTRUCTION
from .columns import ACTIVITY, HAUL, RECORD, item, quantity
from .tagg import SITE

TRAFFIC = Sheet(
    "Traffic",
    "Road use",
    "One row for each link, scenario, modelled year and type of vehicle. You can paste a traffic model's export.",
    group="road-use",
    spare_rows=40,
    fields=(
        Field("Scenario", "text", "Such as Do minimum or With project.", required=True, width=18),
        Field("Year", "number", "The modelled year.", minimum=1950, maximum=2150, whole=True, required=True, width=8),
        Field("Link", "text", "The link or route.", width=26),
        item("Light vehicles, Heavy vehicles, or one of the five types.", "Traffic", width=30),
        replace(quantity("Distance driven in a year by all such vehicles.", "vehicle-km"), width=16),
        Field("Speed", "number", "The all-day average.", "km/h", minimum=1, maximum=200, required=True),
        *RECORD,
    ),
)

FELLED_VEGETATION = Sheet(
    "Felled vegetation",
    "Felled vegetation, by mass",
    "The carbon released as it rots (Grima and Mudd 2009). Use this or the Vegetation sheet for one area, not both.",
    group="biomass",
    stage=CONSTRUCTION,
    listed=True,
    spare_rows=5,
    fields=(
        item("The vegetation group.", "Felled vegetation", width=44),
        quantity("Dry matter, roots included.", "t"),
        *RECORD,
    ),
)

DELIVERIES = Sheet(
    "Deliveries",
    "Deliveries, by truck type and trips",
    "The fuel burnt over round trips (Grima and Mudd 2009). Set Haul distance to 0 on the row that holds the material.",
    group="biomass",
    stage=CONSTRUCTION,
    spare_rows=20,
    fields=(
        Field("Load", "text", "What is delivered.", width=26),
        item("Medium Truck (rigid) or Heavy Truck (articulated).", "Trucks", width=16),
        replace(quantity("The number of round trips."), also=("Qty", "Trips")),
        replace(HAUL, hint="One way, from the supplier.", required=True),
        replace(SITE.by_name["Fuel"], hint="Blank is diesel."),
        Field("Consumption", "number", "Blank uses TAGG Table 5-4.", "L/km", positive=True, maximum=5, width=13),
        ACTIVITY,
        *RECORD,
    ),
)
