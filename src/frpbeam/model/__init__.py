"""What a beam is: materials, bars, section, spans, loads and units. No analysis."""
