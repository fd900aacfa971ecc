"""The public calls: polarizations, time series and single modes."""
