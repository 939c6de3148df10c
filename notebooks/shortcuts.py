"""Runs treemass from a notebook and shows its results. No statistics are computed here."""

import os
import subprocess
from pathlib import Path

import pandas as pd
from IPython.display import Image, display

PROGRAM: str = os.environ.get("TREEMASS", str(Path(__file__).resolve().parent.parent / "treemass"))


def treemass(*arguments: str, expect: int = 0) -> None:
    """Runs a command and prints its warnings. Any other exit status than `expect` is an error."""
    done = subprocess.run([PROGRAM, *arguments, "--quiet"], capture_output=True, text=True, check=False)
    if done.returncode != expect:
        raise RuntimeError(f"treemass ended with status {done.returncode}:\n{done.stderr}")
    for line in done.stderr.splitlines():
        if line.startswith("Warning"):
            print(line)


def table(folder: str, name: str) -> pd.DataFrame:
    """Reads one of a run's tables."""
    return pd.read_csv(Path(folder, f"{name}.csv")).round(3)


def figure(folder: str, name: str) -> None:
    """Shows one of a run's figures."""
    display(Image(data=Path(folder, "figures", f"{name}.png").read_bytes(), width=720))
