"""A file's address for SQLite."""

from pathlib import PurePath


def file_uri(path: PurePath) -> str:
    """SQLite refuses a URI with a host, so a UNC path's server goes into the URI's path."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)
