"""What the comparison and the benchmark share: problems, answers, and running conelift and Singular."""
