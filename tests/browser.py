"""Headless Chromium, for the report's test and its picture."""

import os
import shutil
import subprocess
import tempfile

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
_QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


def opened(page, *options):
    """What the browser prints for this file. It starts as root only without its sandbox."""
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    quiet = ["--headless", "--no-first-run", *(f"--disable-{part}" for part in _QUIET)]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [BROWSER, *quiet, *as_root, f"--user-data-dir={profile}", *options, page.as_uri()]
        return subprocess.run(command, capture_output=True, timeout=120, check=True).stdout.decode()
