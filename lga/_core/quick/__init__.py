"""Quick versions of the busiest operators. Read the plain ones first: they are the definitions.

A property test holds each of these to the operator that names it in `@run_as`.
"""
