"""The task runner: when it installs, and that it passes a failure on."""

import os
import sys
from pathlib import Path

from tools import browser, install
from tools.check import run_checks


def test_one_failed_step_fails_the_run_and_stops_only_its_own_job(capsys):
    status = run_checks(Path(sys.executable), [["no_such_module", "this"], ["platform"]])
    printed = capsys.readouterr().out
    assert status == 1
    assert "FAILED: no_such_module" in printed
    assert "--- this" not in printed
    assert "--- platform" in printed


def test_packages_are_installed_again_only_when_the_requirements_change(tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(install, "_run", lambda command, root: commands.append(command))
    (tmp_path / ".venv" / ("Scripts" if os.name == "nt" else "bin")).mkdir(parents=True)
    (tmp_path / "pyproject.toml").touch()
    (tmp_path / "requirements.txt").write_bytes(b"numpy==1")
    install.ensure_venv(tmp_path).touch()
    commands.clear()
    install.ensure_venv(tmp_path)
    assert commands == []
    (tmp_path / "requirements.txt").write_bytes(b"numpy==2")
    install.ensure_venv(tmp_path)
    assert any("requirements.txt" in command for command in commands)


def test_a_missing_browser_is_installed_by_the_first_installer_that_works(tmp_path, monkeypatch):
    copy = tmp_path / "chrome"
    fails = [sys.executable, "-c", "exit(1)"]
    works = [sys.executable, "-c", "import sys; open(sys.argv[1], 'w').close()"]
    monkeypatch.setattr(browser, "_NAMES", ())
    monkeypatch.setattr(browser, "_USUAL_PLACES", ())
    monkeypatch.setattr(browser, "_installers", lambda: [[fails]])
    assert browser.find_or_install(str(copy)) is None
    monkeypatch.setattr(browser, "_installers", lambda: [[fails], [[*works, str(copy)]]])
    assert browser.find_or_install(str(copy)) == str(copy)
