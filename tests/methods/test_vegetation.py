from entered import DIESEL, TRUCK, cell, errors, found, own, row, study, total
from pytest import approx


def lost_sink(result):
    return result.tally.by(lambda group: group.category)["Vegetation lost"].scope1


def test_appendix_e_example_1():
    result = study(biomass_class="2", vegetation=[row("C", 10), row("E", 5), row("I", 7)])
    assert lost_sink(result) == 3945
    assert result.tally.totals.total == approx(3945 + 22 * 1.0 * DIESEL)


def test_appendix_e_example_2():
    assert (
        lost_sink(study(region="TAS", biomass_class="5", vegetation=[row("B", 7), row("C", 10), row("I", 25)])) == 13808
    )


def test_a_blank_cell_of_table_2_lists_the_classes_that_exist():
    refused = errors(vegetation=[row("Open Shrubland", 1, biomass_class="4")])
    assert "only in class 1" in refused[cell("Vegetation", "Biomass class")]


def test_an_own_factor_fills_a_blank_cell_of_table_2():
    given = {"vegetation": [row("Open Shrubland", 2, biomass_class="4")]}
    assert total(own_factors=[own("Open Shrubland", "ha", scope_1=150)], **given) == approx(300 + 2 * 2.2 * DIESEL)


def test_new_zealand_with_disposal():
    forest = row("Pinus Radiata, pre 1990", 2, clearing_type="Dense, mature forest", landfilled=25, haul_distance=10)
    landfilled = 2 * 400 * 0.25
    expected = 2 * 1245 + 2 * 4 * (2.70 + 0.205) + landfilled * 1.89 + landfilled / 25 * 20 * TRUCK
    assert total(region="NZ", vegetation=[forest]) == approx(expected)


def test_what_each_country_needs_is_asked_for():
    assert set(errors(vegetation=[row("Grassland", 1), row("Weedy Grassland", 1)])) == {
        cell("Vegetation", "Biomass class", 1),
        cell("Vegetation", "Item", 2),
    }
    nz = [row("Shrubland", 1), row("Indigenous Forest, pre 1990", 1, clearing_type="Low shrubs")]
    assert set(errors(region="NZ", vegetation=nz)) == {
        cell("Vegetation", "Clearing type", 1),
        cell("Vegetation", "Item", 2),
    }


def landfill(**columns):
    result = study(vegetation=[row(quantity=2, landfilled=50, **columns)])
    return result.tally.by(lambda group: group.category)["Waste"].total / 1.2, len(found(result, "method-limit"))


def test_the_mass_landfilled():
    assert landfill(item="Open Forest", biomass_class="4", mass=90) == approx((45, 0))
    assert landfill(item="Heathlands", biomass_class="2") == approx((30, 0))
    assert landfill(item="Grassland", biomass_class="7") == approx((10, 0))
    assert landfill(item="Open Forest", biomass_class="4") == approx((200, 1))
    assert landfill(item="A", biomass_class="7") == approx((450, 1))


def test_grima_and_mudd_table_3():
    assert total(felled_vegetation=[row("Eucalyptus Woodland", 8)]) == approx(14.38, abs=0.005)


def test_both_vegetation_methods_together_warn():
    result = study(biomass_class="1", vegetation=[row("I", 1)], felled_vegetation=[row("Eucalyptus Woodland", 8)])
    assert [finding.cell for finding in found(result, "possible-double-count")] == [
        cell("Felled vegetation", "Quantity")
    ]


def test_deliveries_count_litres_over_round_trips():
    deliveries = [row("Heavy Truck", 10, haul_distance=30), row("Road train", 2, haul_distance=100, consumption=0.9)]
    assert study(deliveries=deliveries).tally.modules["A4"].scope3 == approx((600 * 0.56 + 400 * 0.9) / 1000 * DIESEL)


def test_an_own_factor_by_any_name_of_its_class_is_compared_with_the_published_one():
    factors = [own("Grassland", "ha", scope_1=10), own("C", "ha", scope_1=50)]
    result = study(biomass_class="2", own_factors=factors, vegetation=[row("I", 1), row("Open Forest", 2)])
    assert lost_sink(result) == 110
    assert [each.tonnes for each in found(result, "own-factor")] == [10 - 110, 2 * (50 - 209)]
    assert not found(result, "own-factor-unused")
