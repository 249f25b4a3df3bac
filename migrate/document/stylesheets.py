"""CDISC's stylesheet, for Define-XML 2.1 and 2.0."""

from migrate.document.names import DEF_URIS
from migrate.files import packaged

NAMES = {"2.0": "define2-0-0.xsl", "2.1": "define2-1.xsl"}


def stylesheet_for(version: str) -> bytes:
    """The 2.1 stylesheet also renders 2.0, once it has that namespace. Its licence notice stays."""
    original = packaged("defineutils", f"definehtml/{NAMES['2.1']}").read_bytes()
    return original.replace(DEF_URIS["2.1"].encode(), DEF_URIS[version].encode())
