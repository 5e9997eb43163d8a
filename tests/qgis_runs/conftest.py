"""One real QGIS, headless and in a scratch profile, with the plugin's provider loaded."""

import os
import sys

import pytest
from qgis.core import QgsApplication, QgsProcessingException
from support.layers import points, run
from support.references import MEUSE, MEUSE_XY

# Never destroyed: layers that tests still hold would outlive it and crash the exit.
_alive = []


@pytest.fixture(scope="session", autouse=True)
def plugin(tmp_path_factory):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = str(tmp_path_factory.mktemp("profile"))
    _alive.append(QgsApplication([], True))
    QgsApplication.initQgis()
    sys.path.append(os.path.join(QgsApplication.pkgDataPath(), "python", "plugins"))
    import krigstrain
    from processing.core.Processing import Processing

    Processing.initialize()
    _alive.append(krigstrain.classFactory(None))
    _alive[-1].initProcessing()
    return _alive[-1]


@pytest.fixture
def meuse():
    names = ("zinc", "lzinc", "rdist", "elev", "sigma")
    return points(MEUSE_XY, "EPSG:28992", **{name: MEUSE[name] for name in names})


@pytest.fixture
def refused():
    """Checks that a run ends in a clear error, with no traceback."""

    def check(message, algorithm, **parameters):
        with pytest.raises(QgsProcessingException, match=message) as caught:
            run(algorithm, **parameters)
        assert "Traceback" not in str(caught.value)

    return check
