"""The catalogue as a PDF on landscape A4."""
