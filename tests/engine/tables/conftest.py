import pytest
from krigstrain.engine.tables import TableOptions, read_table


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file, with options as keywords."""

    def read(content, **options):
        path = tmp_path / "جدول 1.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, TableOptions(**options))

    return read
