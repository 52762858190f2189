"""Fitted transformers between a user's matrix and what a family reads. They know no estimator."""
