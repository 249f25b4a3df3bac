"""What a rule or a check has found, as typed values that have their sentences beside them.

All code goes by the values. Only `say` reads a sentence, so any of them can be reworded freely.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Annotated, Any, ClassVar, TypeVar, dataclass_transform

from migrate.english import counted, listed, sentence_case

T = TypeVar("T")

Which = Annotated[T, "which"]
"""It tells this matter from others of its rule at the same place, and so is a part of its id."""
Shared = Annotated[T, "shared"]
"""Matters stand in one group only if they agree in it."""
Aside = Annotated[T, "aside"]
"""It only helps the reader, as a file's name or a hint does. An acceptance outlives its change."""

_MOST_LISTED = 8


@dataclass_transform(frozen_default=True)
class Facts:
    """Each kind of matter is a subclass, whose annotated names are its facts.

    A row that accepts a matter remembers all of its facts but those that are `Aside`, in their
    order. So adding, moving or respelling one of those reopens what users have signed.

    The subclasses are no dataclasses, since making hundreds of those would double the time that
    a command takes to start.
    """

    title: ClassVar[str] = ""
    """A short heading for the whole group. It can use only `Shared` facts."""
    says: ClassVar[str] = ""
    """What was found. `{thing}` or `{Thing}` names the place, and `{location}` is that bare."""
    advice: ClassVar[str] = ""
    """What to do, for the whole group. It can use only `Shared` facts."""
    tips: ClassVar[Mapping[str, str]] = {}
    """More advice, by the option that it recommends. It is left out if that option was given."""
    aspect: ClassVar[str] = ""
    """A word that tells this kind from others which its rule may raise at the same place."""

    roles: ClassVar[dict[str, tuple[str, ...]]] = {}
    """For each fact, in order, whether it is `Which`, `Shared` or `Aside`."""

    def __init_subclass__(cls) -> None:
        own = cls.__annotations__.items()
        cls.roles = cls.roles | {name: getattr(hint, "__metadata__", ()) for name, hint in own}

    def __init__(self, *in_order: object, **by_name: object) -> None:
        given = dict(zip(self.roles, in_order, strict=False)) | by_name
        defaults = {
            name: getattr(type(self), name) for name in self.roles if hasattr(type(self), name)
        }
        values = defaults | given
        if len(given) < len(in_order) + len(by_name) or values.keys() != self.roles.keys():
            raise TypeError(f"{type(self).__name__} takes {listed(self.roles) or 'no facts'}.")
        vars(self).update((name, values[name]) for name in self.roles)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("Facts do not change.")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash((type(self), *vars(self).values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, vars(self).values()))})"


@dataclass(frozen=True)
class Private:
    """A value from the data that may identify a person. It keeps no text that could be printed."""

    fingerprint: str
    """It tells whether the value is still the same one in the next delivery."""
    record: int
    """The number of the first record that has it."""

    def __str__(self) -> str:
        return f"the value in record {self.record}"


def _having(facts: Facts, role: str) -> dict[str, object]:
    return {name: vars(facts)[name] for name, roles in facts.roles.items() if role in roles}


def compared(facts: Facts) -> dict[str, object]:
    """The facts that an acceptance remembers."""
    aside = _having(facts, "aside")
    return {name: value for name, value in vars(facts).items() if name not in aside}


def telling(facts: Facts) -> list[object]:
    """What tells a matter from others of its rule at the same place."""
    return [facts.aspect, *flattened(tuple(_having(facts, "which").values()))]


def group_key(value: object) -> Hashable:
    if isinstance(value, Facts):
        return type(value), *map(group_key, _having(value, "shared").values())
    return tuple(map(group_key, value)) if isinstance(value, tuple) else value


def flattened(value: object) -> Iterator[object]:
    """Each single value in a fact, which may be a tuple, or the facts of another kind."""
    if isinstance(value, Facts):
        value = tuple(compared(value).values())
    if isinstance(value, tuple):
        for part in value:
            yield from flattened(part)
    else:
        yield value


def as_json(value: object) -> Any:
    if isinstance(value, Facts):
        return {name: as_json(fact) for name, fact in vars(value).items()}
    if isinstance(value, tuple):
        return list(map(as_json, value))
    return value if isinstance(value, int | None) else str(value)


def say(template: str, facts: Facts, thing: str = "it", location: str = "") -> str:
    """Fill in one of a kind's sentences. It may name any fact or property of that kind.

    A tuple is listed, and the facts of another kind give what they say. After a colon stand
    `quoted`, `or`, `whole` for a list that is never cut short, `sentences`, or `counted NOUN`.
    """
    return _Speaker(facts, thing, location).format(template).strip()


class _Speaker(Formatter):
    def __init__(self, facts: Facts, thing: str, location: str) -> None:
        self._facts = facts
        self._place = {"thing": thing, "Thing": sentence_case(thing), "location": location}

    def get_value(self, key: int | str, args: object, kwargs: object) -> object:
        return self._place[key] if key in self._place else getattr(self._facts, str(key))

    def format_field(self, value: object, format_spec: str) -> str:
        manner = format_spec.split()
        if isinstance(value, Facts):
            return say(value.says, value, self._place["thing"], self._place["location"])
        if isinstance(value, tuple):
            return self._listed(value, format_spec)
        if isinstance(value, int) and "counted" in manner:
            return counted(value, " ".join(manner[1:]))
        if value is None:
            return ""
        return f"'{value}'" if "quoted" in manner else str(value)

    def _listed(self, values: tuple[object, ...], format_spec: str) -> str:
        manner = format_spec.split()
        records = [str(value.record) for value in values if isinstance(value, Private)]
        parts = [self.format_field(v, format_spec) for v in values if not isinstance(v, Private)]
        if "sentences" in manner:
            return " ".join(parts)
        most = None if "whole" in manner else _MOST_LISTED
        shown = listed(parts, most, "or" if "or" in manner else "and")
        if not records:
            return shown
        which = "values in records" if len(records) > 1 else "value in record"
        withheld = f"the {which} {listed(sorted(records, key=int), most)} (withheld for privacy)"
        return f"{shown} as well as {withheld}" if shown else withheld
