"""Reviewing what was loaded: findings, the cells behind them, and what people decided about them."""
