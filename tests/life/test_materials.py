"""The tonnes of each kind of material, and the recycled tonnes."""

from entered import own, row, study, used
from pytest import approx

from carbongauge.factors.files import shipped_table, split_names
from carbongauge.factors.shelf import FactorShelf


def amounts(**given):
    """Mass, recycled tonnes and the mass whose share is unknown."""
    return {each.name: (each.mass, each.recycled, each.unknown) for each in study(**given).materials}


def test_a_share_is_the_items_or_its_own_factors_or_unknown():
    factors = [
        own("Green mix", "t", scope_3=0.05, kind="Asphalt", recycled_content=35),
        own("Bar", "t", scope_3=1, kind="Steel"),
    ]
    rows = [
        used(*each, "t")
        for each in (("Hot Mix Asphalt 20% RAP", 500), ("Green mix", 200), ("Hot Mix Asphalt", 50), ("Bar", 9))
    ]
    assert amounts(own_factors=factors, quantities=rows) == {"Asphalt": approx((750, 170, 50)), "Steel": (9, 0, 9)}


def test_a_mix_has_that_of_its_ingredients():
    mix = [
        row(*each, mix="AC14") for each in (("RAP", 0.3), ("Aggregate", 0.66), ("Bitumen", 0.04), ("Diesel", 7, "L"))
    ]
    assert amounts(mixes=mix, quantities=[used("AC14", 1000, "t")]) == {"Asphalt": approx((1000, 300, 700))}


def test_a_default_pavement_gives_its_asphalt_and_what_lies_under_it():
    masses = {
        name: mass
        for name, (mass, *_) in amounts(works=[row("Full Depth Asphalt", 1000)], source_errata="Corrected").items()
    }
    assert masses == approx({"Asphalt": 32.2 / 0.05, "Aggregate": 1260 - 611.8, "Cement": 5.58})


def test_only_what_is_counted_is_weighed():
    rows = [used("Sand", 5, "t", month="2027-03"), used("Sand", 7, "t", option="A"), used("Sand", 11, "t", option="B")]
    rows += [used("Sand", -3, "t", module="D"), used("Concrete 30MPa", 10, "m3"), used("Concrete Sleeper", 40)]
    concrete, sand = study(quantities=rows).materials
    assert (sand.mass, concrete.mass, concrete.unweighed) == (7, approx(23), ["Concrete Sleeper"])


def test_every_published_share_is_of_a_published_item():
    items = {item for record in shipped_table("items/recycled") for item in split_names(record["applies_to"])}
    assert items <= set(FactorShelf().load("tagg-2013").items)
