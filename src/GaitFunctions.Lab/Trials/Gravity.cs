using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Lab.Trials;

/// <summary>Measures gravity in a sensor that never rests.</summary>
internal static class Gravity
{
    /// <summary>
    /// Its size in the accelerometer's units. The trunk keeps its tilt, so its mean acceleration is gravity, and data from
    /// which gravity was removed give about 0. A leg does not, so it is read in the quarter of the time when it turns least.
    /// </summary>
    public static double Of(TrialSignals trial, Sensor sensor)
    {
        TriaxialSeries acceleration = trial.Triaxial(sensor, Quantity.Acc);
        if (!sensor.IsOnLeg || trial.Of(sensor, Quantity.Gyr).Length == 0)
        {
            return acceleration.Mean.Length;
        }

        TriaxialSeries rotation = trial.Triaxial(sensor, Quantity.Gyr);
        return Series.Median([.. Enumerable.Range(0, trial.Length).OrderBy(sample => rotation[sample].Length).Take(trial.Length / 4).Select(sample => acceleration[sample].Length)]);
    }
}
