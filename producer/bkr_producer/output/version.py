"""The version of the installed distribution. Finding it is slow, so import this late."""

from importlib import metadata


def version() -> str:
    try:
        return metadata.version("bkr-cert")
    except metadata.PackageNotFoundError:
        return "(not installed)"
