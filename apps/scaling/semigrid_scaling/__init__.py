"""semigrid-scaling: strong and weak scaling of any command that prints the library's JSON report."""
