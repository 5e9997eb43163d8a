"""The mathematics of KrigStrain: arrays in, arrays out, no QGIS."""
