"""Choose hangers for a joist: check each that has its width, rank those that pass, and say why the others do not."""
