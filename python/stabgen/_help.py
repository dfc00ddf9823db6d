"""What `help()` says of each function, from the table of commands."""

import re
from collections.abc import Mapping
from typing import Any

from stabgen import _native

FLAG = re.compile(r" --([\w-]+)(?: '([^']*)'| ([^-\s]\S*))?")
NUMBERS = re.compile(r"[-\d/\[\], ]+")
FRACTION = re.compile(r"-?\d+/\d+")
OPTIONS = "It also takes seed, timeout, threads, and the limits in stabgen.Options."


def keyword(key: str) -> str:
    """The name of a key as an argument."""
    return "class_" if key == "class" else key


def document(functions: Mapping[str, Any]) -> None:
    """Adds the keys and an example to the docstring of each command's function."""
    for command in _native.commands():
        name = command.replace(" ", "_")
        if function := functions.get(name):
            keys, usage, example = _native.describe(command)
            width = max(len(keyword(key)) for key, _, _ in keys)
            table = "\n".join(f"    {keyword(key):{width}}  {meaning}" for key, meaning, _ in keys)
            texts = {key for key, _, is_text in keys if is_text}
            lines = re.findall(f"^ *stabgen {command}( --.*)$", usage, re.MULTILINE)
            calls = [call for line in lines if (call := arguments(line, texts))]
            calls += [f'**stabgen.example("{example}")'] if example else []
            parts = [function.__doc__ or "", f"Keys:\n{table}", OPTIONS]
            parts += [f"Example:\n    >>> answer = stabgen.{name}({call})" for call in calls[:1]]
            function.__doc__ = "\n\n".join(parts)


def arguments(flags: str, texts: set[str]) -> str | None:
    """The flags of an example for the shell as Python's arguments, if each value is also Python's."""
    if FLAG.sub("", flags):
        return None
    written = []
    for flag, quoted, bare in FLAG.findall(flags):
        key, value = flag.replace("-", "_"), quoted or bare
        if key in texts:
            value = f'"{value}"'
        elif value and not NUMBERS.fullmatch(value):
            return None
        else:
            value = FRACTION.sub(r'"\g<0>"', value) or "True"
        written.append(f"{keyword(key)}={value}")
    return ", ".join(written)
