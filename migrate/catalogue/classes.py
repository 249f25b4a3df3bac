"""Read and write a dataset's class, subclasses and keys."""

from migrate.catalogue.property import Editor
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Value, one_or_many
from migrate.document import edits
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.views import Dataset, Variable


def read_class(reader: Reader, dataset: Dataset) -> "Value | None":
    """2.1 has an element where earlier versions have an attribute. A file may have both."""
    elements = dataset.element.iterchildren(n.CLASS)
    found = [reader.element(element, without=(n.SUBCLASS,)) for element in elements]
    if (written := dataset.element.get(n.CLASS)) is not None:
        found.insert(0, written)
    return one_or_many(found)


def write_class(editor: Editor, dataset: Dataset, name: str | None) -> None:
    set_class(dataset, name, as_element=editor.in_21)


def write_class_attribute(editor: Editor, dataset: Dataset, name: str | None) -> None:
    set_class(dataset, name, as_element=False)


def set_class(dataset: Dataset, name: str | None, *, as_element: bool) -> None:
    edits.put(dataset.element, n.CLASS, None if as_element else name)
    if as_element and name:
        edits.ensure(dataset.element, n.CLASS).set("Name", name)
    elif (element := child(dataset.element, n.CLASS)) is not None:
        edits.remove(element)


def read_subclasses(reader: Reader, dataset: Dataset) -> "Value | None":
    subclasses = dataset.element.iterfind(f"{n.CLASS}/{n.SUBCLASS}")
    return one_or_many([reader.element(subclass) for subclass in subclasses])


def write_subclasses(editor: Editor, dataset: Dataset, names: tuple[str, ...]) -> None:
    element = child(dataset.element, n.CLASS)
    if element is None:
        return
    for subclass in element.findall(n.SUBCLASS):
        if subclass.get("Name") not in names:
            edits.remove(subclass)
    for name in names:
        if name not in dataset.subclasses:
            edits.add(element, n.SUBCLASS, {"Name": name})


def read_keys(reader: Reader, dataset: Dataset) -> "Value | None":
    """1.0 lists them in an attribute, and later versions number them among the variables."""
    both = (dataset.element.get(n.DOMAIN_KEYS, "").strip(), dataset.keys_in_words)
    return one_or_many([keys for keys in both if keys])


def write_keys(editor: Editor, dataset: Dataset, keys: tuple[Variable, ...]) -> None:
    edits.take(dataset.element, n.DOMAIN_KEYS)
    numbers = {key.ref: str(number) for number, key in enumerate(keys, 1)}
    for variable in dataset.variables:
        edits.put(variable.ref, "KeySequence", numbers.get(variable.ref))
