"""Exports: one folder per manufacturer, holding only that maker's data."""
