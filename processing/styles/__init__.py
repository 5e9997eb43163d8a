"""How outputs look. One builder serves loaded layers and stored styles alike."""
