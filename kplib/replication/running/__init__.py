"""Running a paper's protocol: the schedule of jobs, their results, and the calibration of a reading."""
