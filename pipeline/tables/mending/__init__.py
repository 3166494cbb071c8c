"""Mend tables whose grid is damaged, as in a transcription. Each repair leaves a remark."""
