"""The options that several commands share, with their help."""

from pathlib import Path
from typing import Annotated

import typer


def option(*names: str, metavar: str | None = None, help: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


Inputs = Annotated[
    list[Path], typer.Argument(metavar="INPUT...", help="Defines, or folders to search.")
]
Ig = Annotated[
    str | None,
    option("--ig", metavar="VERSION", help="The version of SDTMIG, ADaMIG or SENDIG to claim."),
]
Profile = Annotated[
    str | None,
    option(
        "--profile",
        metavar="NAME|FILE",
        help="An agency's highest versions: pmda-2021, pmda-2023 (pmda), pmda-2025 or a TOML file.",
    ),
]
Output = Annotated[
    Path | None,
    option(
        "-o",
        "--output",
        metavar="PATH",
        help="Where to write. Default: beside the source, as define-2.1.xml or the like.",
    ),
]
Force = Annotated[bool, option("--force", help="Replace an existing, different output.")]
DryRun = Annotated[bool, option("--dry-run", help="Show the changes and write no define.")]
Review = Annotated[
    bool, option("--review", help="Go through assumptions and questions, then ask before writing.")
]
Verbose = Annotated[bool, option("--verbose", help="Show everything instead of groups.")]
XmlDiff = Annotated[bool, option("--xml-diff", help="Show a diff of the XML text.")]
CtVersion = Annotated[
    list[str] | None,
    option(
        "--ct-version",
        metavar="[SET=]DATE",
        help="The date of the study's terminology release. Repeatable.",
    ),
]
Ct = Annotated[
    list[Path] | None,
    option(
        "--ct", metavar="PATH", help="A terminology release file, or a folder of them. Repeatable."
    ),
]
Data = Annotated[
    Path | None,
    option("--data", metavar="DIR", help="The datasets. Default: those beside the source."),
]
Acrf = Annotated[
    Path | None, option("--acrf", metavar="PDF", help="The annotated CRF, for page numbers.")
]
NoData = Annotated[bool, option("--no-data", help="Do not read datasets.")]
DecisionsFile = Annotated[
    Path | None,
    option("--decisions", metavar="FILE", help="Read decisions from a .csv or .xlsx file."),
]
SaveDecisions = Annotated[
    Path | None,
    option(
        "--save-decisions",
        metavar="FILE",
        help="Write assumptions and questions as a .csv or .xlsx file to edit.",
    ),
]
Reports = Annotated[
    list[Path] | None,
    option("--report", metavar="FILE", help="Write a .json, .html or .xlsx report. Repeatable."),
]
Fix = Annotated[bool, option("--fix", help="Apply the repairs that have one right answer.")]
Skip = Annotated[
    list[str] | None, option("--skip", metavar="RULE", help="Leave a rule out. Repeatable.")
]
Strict = Annotated[bool, option("--strict", help="Exit 1 while any question is open.")]
Validator = Annotated[
    str,
    option(
        "--validator",
        metavar="xmlschema|lxml",
        help="lxml is faster. xmlschema, the default, reads on past a misplaced element.",
    ),
]
Schema = Annotated[
    Path | None, option("--schema", metavar="XSD", help="Your own schema to validate against.")
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        metavar="N",
        min=1,
        help="How many files to work on at once. Default: one for each core.",
    ),
]
Format = Annotated[
    str, option("--format", metavar="text|json", help="What to print. Default: text.")
]
