# The matrix explorer.
