"""From fault lines as digitised to tapered traces, and the pairs that they part."""
