"""The project's tasks, for any platform. Each but `clean` first sets up .venv if it must."""

import argparse
import shutil
import subprocess
import sys

from tools import project
from tools.check import run_checks
from tools.install import ensure_venv

_TASKS = {
    "book": "run every notebook and write the site to _build/html",
    "test": "run every check",
    "refresh": "rerun the notebooks and store their outputs",
    "bench": "time the solvers",
    "lab": "open the notebooks in JupyterLab",
    "clean": "remove what the build wrote",
}
_MODULES = {
    "book": ["tools.book"],
    "refresh": ["tools.refresh"],
    "bench": ["benchmarks.run"],
    "lab": ["jupyterlab", "book"],
}


def main() -> int:
    """Run the task named on the command line."""
    parser = argparse.ArgumentParser(prog="python -m tools", description=__doc__)
    tasks = parser.add_subparsers(dest="task", required=True)
    for name, summary in _TASKS.items():
        tasks.add_parser(name, help=summary)
    task = parser.parse_args().task
    if task == "clean":
        for folder in (project.BUILD, project.DOWNLOADS):
            if folder.exists():
                shutil.rmtree(folder)
        return 0
    python = ensure_venv()
    if task == "test":
        return run_checks(python)
    command = [str(python), "-m", *_MODULES[task]]
    return subprocess.call(command, cwd=project.ROOT, env=project.environment(python))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
