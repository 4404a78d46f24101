"""The rules in factor_tables/schedule/, and a description as they see it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from ..factors.files import CsvRow, shipped_table, split_names
from .words import Clause, Phrases, Words, clauses_of, group_words, long_words, phrase_of, runs_on, words_of

# An action, such as removal, settles a line wherever its subject names it. A hint counts only if no thing is named.
OWN, ACTION, THING, HINT = "own", "action", "thing", "hint"
Found = Mapping[Words, int]


@dataclass(frozen=True, eq=False)
class Rule:
    """A row of rules.csv. Of those that fit one clause, the first wins."""

    place: int
    rank: str
    words: frozenset[Words]
    needs: frozenset[Words]
    unless: frozenset[Words]
    measures: tuple[str, ...]
    record: CsvRow

    def __getitem__(self, column: str) -> str:
        return self.record.get(column, "")


@cache
def group(name: str) -> frozenset[Words]:
    return _phrases(group_words(name))


def _phrases(texts: Iterable[str]) -> frozenset[Words]:
    """@name stands for a row of groups.csv."""
    return frozenset(one for text in texts for one in (group(text[1:]) if text[0] == "@" else [phrase_of(text)]))


def _rule(place: int, row: CsvRow) -> Rule:
    words, needs, unless = (_phrases(split_names(row[column])) for column in ("words", "with", "unless"))
    return Rule(place, row["rank"], words, needs, unless, split_names(row["measured by"]), row)


class Vocabulary:
    def __init__(self, own: tuple[str, ...] = ()) -> None:
        """`own` are an agency's phrases, which come before every rule."""
        self.rules = [
            Rule(place - len(own), OWN, frozenset([phrase]), frozenset(), frozenset(), (), {"words": text})
            for place, text in enumerate(sorted(own, key=len, reverse=True))
            if (phrase := words_of(text))
        ] + [_rule(place, row) for place, row in enumerate(shipped_table("schedule/rules"))]
        self._by_phrase: dict[Words, list[Rule]] = {}
        for rule in self.rules:
            for phrase in rule.words:
                self._by_phrase.setdefault(phrase, []).append(rule)
        groups = [phrase for record in shipped_table("schedule/groups") for phrase in group(record["group"])]
        self.phrases = Phrases([*groups, *(x for rule in self.rules for x in (*rule.words, *rule.needs, *rule.unless))])
        self.whole = Phrases(
            phrase for phrase in (*self._by_phrase, *group("elsewhere"), *group("paid elsewhere")) if len(phrase) > 1
        )
        self._empty = frozenset[Words]().union(*map(group, ("plain", "supply", "lay", "haul", "new")))
        self.read = lru_cache(maxsize=4096)(self._read)

    def _read(self, text: str, us: bool) -> "Wording":
        words = words_of(text, us=us)
        every = [(clause, self.phrases.among(clause.words)) for clause in clauses_of(words, self.whole)]
        kept = [each for each in every if group("paid elsewhere").isdisjoint(each[1])]
        subject = [each for each in kept if not each[0].opener]
        named = frozenset[Words]().union(*(found for _, found in subject))
        is_bare = self._by_phrase.keys().isdisjoint(named - self._empty) and not any(
            any(unknown_words(clause, found, self._empty)) for clause, found in subject
        )
        phrases, excludes = named.union(*(found for _, found in kept)), len(kept) < len(every) or "excluding" in words
        plain = "".join(f" {clause.opener or ','} {' '.join(clause.words)}" for clause, _ in kept)
        return Wording(kept, subject, phrases, named, f"{plain} ", is_bare, excludes, runs_on(words))

    def rules_for(self, found: Found) -> list[Rule]:
        rules = {rule for phrase in found for rule in self._by_phrase.get(phrase, ())}
        return sorted(rules, key=lambda rule: rule.place)


class Wording(NamedTuple):
    """A description or a heading: each clause with the phrases in it."""

    clauses: Sequence[tuple[Clause, Found]]
    subject: Sequence[tuple[Clause, Found]]
    phrases: frozenset[Words]
    named: frozenset[Words]  # the phrases of the subject
    text: str  # for reading sizes from
    is_bare: bool  # its subject is only verbs, sizes, types and places, as in "Supply and lay" or "Type SA"
    excludes: bool
    runs_on: bool  # it ends on a word such as "in"

    @property
    def is_a_list(self) -> bool:
        """As a heading over several kinds of work is."""
        return " following " not in self.text and any("and" in clause.words for clause, _ in self.subject)

    def has(self, name: str) -> bool:
        return not group(name).isdisjoint(self.phrases)

    def names(self, name: str) -> bool:
        return not group(name).isdisjoint(self.named)


def unknown_words(clause: Clause, found: Found, known: frozenset[Words] | None = None) -> Iterator[str]:
    """The words that no phrase covers, or none of those `known`."""
    covered = {
        n for phrase, end in found.items() if known is None or phrase in known for n in range(end - len(phrase), end)
    }
    words = {clause.words[n] for n in covered}
    return (clause.words[place] for place in long_words(clause.words) if clause.words[place] not in words)


@lru_cache(maxsize=4)
def vocabulary(own: tuple[str, ...] = ()) -> Vocabulary:
    return Vocabulary(own)


def step(size: str, value: float) -> tuple[str, float]:
    """The item for a size, and the top of its range."""
    steps = [(row["item"], float(row["up to"])) for row in shipped_table("schedule/steps") if row["size"] == size]
    return next((each for each in steps if value <= each[1]), steps[-1])


def layer_kg_per_m3(item: str, kind: str) -> float:
    """The item's own density, or else that of its kind: asphalt, concrete or quarried aggregate."""
    rows = (*shipped_table("items/densities"), *shipped_table("added/densities"))
    return next((float(row["value"]) for row in rows if item in split_names(row["applies_to"])), 0.0) or kg_per_m3(kind)


def kg_per_m3(name: str) -> float:
    return next(float(row["value"]) for row in shipped_table("items/densities") if row["name"].startswith(name))
