"""Studies of fescf against closed forms, handbooks and other solvers, and its benchmark."""
