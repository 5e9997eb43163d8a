"""A repository of the checkout as it stands, so that work not yet committed is tested too."""

import shutil
import subprocess

import pytest
from support.references import ROOT


def _git(folder, *arguments):
    identity = ("-c", "user.name=test", "-c", "user.email=test@krigstrain.invalid")
    return subprocess.check_output(["git", *identity, *arguments], cwd=folder, text=True)


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    listed = _git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    _git(folder, "init", "--quiet")
    _git(folder, "add", ".")
    _git(folder, "commit", "--quiet", "--no-gpg-sign", "--message=Snapshot")
    return folder


@pytest.fixture(scope="session")
def clone(repository):
    def into(folder):
        _git(repository, "clone", "--quiet", repository.as_uri(), str(folder))
        return folder

    return into
