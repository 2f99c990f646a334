"""Validation errors in the words of the user's file: the key, the value and the mend."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

_MOST_SHOWN = 12
_MOST_EXPLAINED = 200  # each suggestion takes time
_MENDS = {
    "greater_than": "must be greater than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be less than {lt:g}",
    "less_than_equal": "must be at most {le:g}",
    "finite_number": "must be a finite number",
    "float_type": "must be a number, with no quotes or unit",
    "int_type": "must be a whole number, with no quotes",
    "bool_type": "must be true or false, with no quotes",
    "string_type": "must be text in quotes",
    "model_type": "must be a table, with its keys under one [heading]",
    "tuple_type": "must be a list in square brackets",
    "too_long": "must have at most {max_length} entries",
    "literal_error": "must be {expected}",
    "value_error": "{error}",
}

Keys = Sequence[str | int]


def explain(error: ValidationError, model: type[BaseModel], data: Mapping[str, Any]) -> str:
    """One line a fault. A misspelt key is not reported a second time as a missing one."""
    lines, missing, meant = [], [], set()
    faults = error.errors()
    for fault in faults[:_MOST_EXPLAINED]:
        keys = _keys_in_file(fault["loc"], data, fault["type"] == "missing")
        if faults[1:] and _follows_from_arcs(fault["loc"], data):
            continue
        entry = keys[-1] + 1 if keys and isinstance(keys[-1], int) else None
        given = _shown(fault["input"]) if entry else ""
        if fault["type"] == "missing" and entry:
            lines.append(f"{_dotted(keys[:-1])} = {given}: entry {entry} is missing. Add it.")
        elif fault["type"] == "model_type" and entry:
            lines.append(f"{_dotted(keys)} = {given}: must be written as {_inline(model, keys)}.")
        elif fault["type"] == "missing":
            missing.append(keys)
        elif fault["type"] == "extra_forbidden":
            mend, intended = _unknown_key(model, keys)
            lines.append(f"unknown key {_dotted(keys)}. {mend}")
            meant.add(intended)
        else:
            lines.append(_bad_value(keys, fault))
    lines += [_missing_key(model, keys) for keys in missing if _dotted(keys) not in meant]
    lines = list(dict.fromkeys(lines))
    more = len(lines[_MOST_SHOWN:]) + len(faults[_MOST_EXPLAINED:])
    return "\n".join(lines[:_MOST_SHOWN] + [f"and {more} more."] * bool(more))


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_lower = {choice.lower(): choice for choice in choices}
    word = word.lower().strip()[:100]
    found = get_close_matches(word, by_lower, n=1, cutoff=0.7)
    found = found or [choice for choice in by_lower if len(word) > 2 and word in choice]
    return by_lower[found[0]] if len(found) == 1 else None


def _follows_from_arcs(location: Keys, node: Any) -> bool:
    """A fillet_radius that is left out is taken from fillet_arcs, whose own fault is reported."""
    for key in location[:-1]:
        node = node.get(key) if isinstance(node, Mapping) else None
    derived = isinstance(node, Mapping) and node.get("fillet_arcs") and "fillet_radius" not in node
    return bool(derived) and location[-1:] == ("fillet_radius",)


def _keys_in_file(location: Keys, node: Any, last_is_missing: bool) -> Keys:
    """Drop the labels of union members, which pydantic puts among the keys."""
    keys = []
    for key in location[:-1] if last_is_missing else location:
        in_list = isinstance(node, list | tuple) and isinstance(key, int)
        if in_list or (isinstance(node, Mapping) and key in node):
            keys.append(key)
            node = node[key]
    return [*keys, location[-1]] if last_is_missing else keys


def _dotted(keys: Keys) -> str:
    """List entries count from 1."""
    dotted = ""
    for key in keys:
        if isinstance(key, int):
            dotted += f"[{key + 1}]"
        else:
            dotted += f".{key if key.isidentifier() and len(key) <= 60 else _shown(key)}"
    return dotted.removeprefix(".")


def _shown(value: object) -> str:
    text = json.dumps(value, default=str, ensure_ascii=False)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _tables_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _tables_in(argument)


def _tables_at(model: type[BaseModel], keys: Keys) -> list[type[BaseModel]]:
    tables = [model]
    for key in keys:
        if isinstance(key, str):
            fields = [table.model_fields[key] for table in tables if key in table.model_fields]
            tables = [table for field in fields for table in _tables_in(field.annotation)]
    return tables


def _known_keys(model: type[BaseModel], keys: Keys) -> list[str]:
    return list(dict.fromkeys(key for table in _tables_at(model, keys) for key in table.model_fields))


def _inline(model: type[BaseModel], keys: Keys) -> str:
    """The pattern of a list's entry, with its required keys."""
    fields = (item for table in _tables_at(model, keys) for item in table.model_fields.items())
    return "{ " + ", ".join(f"{key} = ..." for key, field in fields if field.is_required()) + " }"


def _unknown_key(model: type[BaseModel], keys: Keys) -> tuple[str, str | None]:
    """The mend, and the key that was probably meant."""
    parent, key = keys[:-1], str(keys[-1])
    known = _known_keys(model, parent)
    if guess := closest(key, known):
        intended = _dotted([*parent, guess])
        return f"Did you mean {intended}?", intended
    if key in model.model_fields and not _known_keys(model, [key]):
        return "It belongs at the top of the file, before the first table.", key
    homes = [f"[{table}]" for table in model.model_fields if key in _known_keys(model, [table])]
    if homes:
        return f"It belongs under {' or '.join(homes)}.", None
    return f"The keys here are {', '.join(known)}.", None


def _missing_key(model: type[BaseModel], keys: Keys) -> str:
    if _known_keys(model, keys):
        return f"the table [{_dotted(keys)}] is missing. Add it."
    if len(keys) > 1 and isinstance(entry := keys[-2], int):
        return f"{_dotted(keys)} is missing. Add it to entry {entry + 1} of {_dotted(keys[:-2])}."
    place = f" under [{_dotted(keys[:-1])}]" if keys[:-1] else ""
    return f"{_dotted(keys)} is missing. Add it{place}."


def _bad_value(keys: Keys, fault: Mapping[str, Any]) -> str:
    value, context = fault["input"], fault.get("ctx", {})
    mend = _MENDS[fault["type"]].format(**context) if fault["type"] in _MENDS else fault["msg"]
    mend = mend.rstrip(".") + "."
    if fault["type"] == "literal_error":
        guess = closest(str(value), re.findall("'([^']*)'", context["expected"]))
        mend = mend.replace("'", '"') + (f' Did you mean "{guess}"?' if guess else "")
    if not keys:
        return mend
    return f"{_dotted(keys)}{'' if isinstance(value, Mapping) else f' = {_shown(value)}'}: {mend}"
