# The communication views.
