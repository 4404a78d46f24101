"""Loads and checks the tables in factor_tables/."""
