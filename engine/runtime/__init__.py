"""What every run needs: errors, progress, argument checks, phrases and late imports."""
