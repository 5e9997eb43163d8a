"""Starts QGIS's own programs in a scratch profile, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

# Nothing is to be fetched from the internet, and no dialog is to wait for a user.
SETTINGS = """\
[app]
plugin_installer\\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[qgis]
checkVersion=false
[PythonPlugins]
processing=true
"""
# The job starts once the desktop is up. QGIS then quits as it does for a user, unloading plugins.
DRIVER = """\
def drive():
    import faulthandler, os, sys, traceback
    from qgis.core import QgsApplication, QgsProject
    from qgis.utils import iface
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    faulthandler.enable()
    faulthandler.dump_traceback_later({patience}, exit=True)
    try:
        exec({code!r}, dict(iface=iface))
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    QgsProject.instance().clear()
    QgsApplication.processEvents()
    while QgsApplication.taskManager().countActiveTasks():  # or QGIS asks whether to quit
        QgsApplication.processEvents()
    QgsProject.instance().setDirty(False)
    iface.actionExit().trigger()

from qgis.PyQt.QtCore import QTimer
QTimer.singleShot(0, drive)
"""
PATIENCE = 400  # seconds; only so that a hang ends with a traceback


class Profile:
    def __init__(self, folder, settings=""):
        self.folder = Path(folder)
        home = self.folder / "profiles" / "default"
        self.plugins = home / "python" / "plugins"
        self.plugins.mkdir(parents=True)
        (home / "QGIS").mkdir()
        (home / "QGIS" / "QGIS3.ini").write_text(SETTINGS + settings)
        (self.folder / "runtime").mkdir(mode=0o700)

    def _run(self, command, platform):
        environment = {
            **{k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "QGIS_PLUGINPATH")},
            # QGIS finds its Python libraries through the first python3 on PATH.
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "QGIS_CUSTOM_CONFIG_PATH": str(self.folder),
            "XDG_RUNTIME_DIR": str(self.folder / "runtime"),
            "QT_QPA_PLATFORM": platform,
            "GDAL_PAM_ENABLED": "NO",  # no statistics files beside the examples
        }
        done = subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, f"{done.stdout[-6000:]}\n{done.stderr[-6000:]}"
        return done.stdout

    def enable(self):
        self.process("plugins", "enable", "krigstrain")

    def process(self, *arguments):
        # Debian 12's wrapper passes an option that the program rejects.
        program = shutil.which("qgis_process.bin") or "qgis_process"
        return self._run([program, *arguments], "offscreen")

    def run(self, algorithm, values):
        pairs = [f"{name}={value}" for name, value in values.items()]
        answer = self.process("--json", "run", f"krigstrain:{algorithm}", "--", *pairs)
        return json.loads(answer)["results"]

    def desktop(self, code):
        """Runs Python code in the real desktop, under Xvfb."""
        script = self.folder / "driver.py"
        script.write_text(DRIVER.format(code=code, patience=PATIENCE))
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24"]
        return self._run([*screen, "qgis", "--nologo", "--noversioncheck", "--code", script], "xcb")
