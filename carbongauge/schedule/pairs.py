"""Where two lines price parts of one piece of work, counts it once."""

from collections.abc import Sequence

from ..factors.catalogues import catalogue_rows
from ..model.sheets import schedule as sheet
from .layers import count_layers
from .leftovers import note_leftovers
from .lines import SourceLine
from .match import Match
from .matching import Matcher
from .parts import parts_of

SEALS = ("2 coat, spray seal", "Waterproofing layer")
TOPSOIL, CUT_TO_FILL = "Strip and respread topsoil", "Cut to fill"
Matched = Sequence[tuple[SourceLine, Match]]


def match_all(lines: Sequence[SourceLine], matcher: Matcher) -> list[Match]:
    matched = [(line, matcher.match(line)) for line in lines]
    parted = [(line, x, parts_of(line, matcher)) for line, x in matched if x[sheet.KIND] and not x.sized_by_profile]
    used = count_layers(parted)
    _supplied_and_laid([(line, match) for line, match in matched if match.rule and match[sheet.KIND]])
    counted = [(line, match) for line, match in matched if match.is_counted]
    _cut_and_fill(counted, matcher)
    _topsoil([match for _, match in counted if match.rule and match[sheet.ITEM] == TOPSOIL])
    _trenches(counted, matcher)
    _binders([match for _, match in counted])
    _chips([match for _, match in counted if match.is_counted])
    for _, match, parts in parted:
        if match.is_counted:
            note_leftovers(match, parts, used)
    for line, match in matched:
        match[sheet.READ_AS] = match[sheet.READ_AS] or matcher.unit_read_as(line.unit)
    return [match for _, match in matched]


def _name(line: SourceLine) -> str:
    return line.ref if any(map(str.isdigit, line.ref)) else f"row {line.cell.row} of the source"


def _verbs(match: Match) -> set[str]:
    """Of the nearest wording that has any."""
    if match.has("elsewhere"):
        return {"lay", "elsewhere"}
    for wording in match.wordings:
        if verbs := {name for name in ("supply", "lay", "haul", "new") if wording.names(name)}:
            return verbs | ({"supply"} if " including supply " in wording.text else set())
    return set()


def _supplied_and_laid(matched: Matched) -> None:
    doing = [(line, x, _verbs(x)) for line, x in matched if x[sheet.KIND] not in ("Earthworks", "Removal")]
    supplies: dict[object, SourceLine] = {}
    for line, match, does in reversed(doing):
        size = match[sheet.KIND], line.quantity, line.unit
        if "supply" in does and "lay" not in does:
            supplies |= dict.fromkeys((size, (*size, match[sheet.THICKNESS]), (match.rule, match[sheet.ITEM])), line)
        elif not does:
            supplies.setdefault(size, line)
    for line, match, does in doing:
        size, apart = (match[sheet.KIND], line.quantity, line.unit), "elsewhere" in does
        if does == {"haul"} and match[sheet.ITEM]:
            match.leave_open("It may be only the haulage of another line, which brings its own", sheet.ELSEWHERE)
        elif "lay" in does and not does & {"supply", "new"}:
            if twin := supplies.get(size if apart else (*size, match[sheet.THICKNESS])) or supplies.get((*size, "")):
                match.count_nothing(sheet.ELSEWHERE, f"It places what {_name(twin)} supplies")
            elif apart:
                match.leave_open(
                    "Its material is supplied apart. Count it here unless another line does", sheet.ELSEWHERE
                )
            elif like := supplies.get((match.rule, match[sheet.ITEM])):
                match.leave_open(f"It may place what {_name(like)} supplies", sheet.ELSEWHERE)


def _cut_and_fill(counted: Matched, matcher: Matcher) -> None:
    """TAGG's Cut to fill covers both digging and placing, and its Cut to spoil both digging and carting."""
    m3 = dict.fromkeys(("cut", "fill", "disposal"), 0.0)
    bulk = [(line, match) for line, match in counted if match.sized_as in m3 and match.measure == "volume"]
    for line, match in bulk:
        m3[match.sized_as] += (line.quantity or 0.0) * getattr(matcher.measure(line), "size", 0.0)
    if m3["cut"] and m3["fill"] + m3["disposal"] >= m3["cut"] / 2:
        for match in (match for _, match in bulk if match.sized_as != "disposal"):
            match[sheet.ITEM], match.remarks, match.offers = CUT_TO_FILL, [], []
            match.set_rate(0.5, "m³/m³", "Digging and placing are separate lines, so each takes half of TAGG's row")


def _topsoil(matches: list[Match]) -> None:
    if {match.sized_as == "respread" for match in matches} == {True, False}:
        for match in matches:
            match.set_rate(0.5, "m³/m³", "Stripping and spreading are separate lines, so each takes half of TAGG's row")


def _trenches(counted: Matched, matcher: Matcher) -> None:
    culverts = {entry.item for entry in catalogue_rows("Works") if entry.text("group") == "Culverts"}
    if not any(match[sheet.ITEM] in culverts for _, match in counted):
        return
    for line, match in (pair for pair in counted if pair[1].sized_as == "trench"):
        above = [matcher.words.read(text, matcher.us) for text in line.under[-1:]]
        if match.has("subsoil") or match.has("Road furniture") or any(each.names("subsoil") for each in above):
            continue
        if match.has("pipe"):
            match.count_nothing(sheet.ELSEWHERE, "TAGG's rows for pipes include their trench, bedding and backfill")
        else:
            match.leave_open("If this is for pipes, TAGG's rows for them include it", sheet.ELSEWHERE)


def _binders(counted: list[Match]) -> None:
    """Bitumen may be paid for apart from the asphalt or the seal that holds it."""
    binders = [match for match in counted if match.sized_as == "binder"]
    if any(match[sheet.KIND] == "Asphalt" for match in counted):
        for match in (match for match in binders if match.measure == "mass" and not match.has("sprayed")):
            match.leave_open("If this is the binder in the asphalt, the asphalt's factor includes it", sheet.ELSEWHERE)
    if any(match.measure == "liquid" for match in binders):
        for match in (match for match in counted if match.rule and match[sheet.ITEM] in SEALS):
            match.leave_open("Its binder may be in another line, by the litre", sheet.ELSEWHERE)


def _chips(counted: list[Match]) -> None:
    """A seal by area has its stone, which may also be paid for as it is supplied."""
    if any(x[sheet.ITEM] in SEALS or (x.sized_as == "spray" and x[sheet.SECOND] == "Aggregate") for x in counted):
        for match in (x for x in counted if x[sheet.KIND] == "Aggregate" and x.measure != "area" and x.has("chip")):
            match.leave_open("If this is the stone for the seals, their lines include it", sheet.ELSEWHERE)
