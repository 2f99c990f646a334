"""The crank file: shape, material, joints, treatments and tests."""
