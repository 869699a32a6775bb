namespace Ceibo.Station.Report;

/// <summary>A node's supply voltage, and where its last month says that it is going.</summary>
/// <param name="MvPerDay">Null with less than two days to go by, since a solar node's voltage falls every night.</param>
internal sealed record Battery(double LastMv, double? MvPerDay)
{
    /// <summary>The gateway's default for its <c>low_supply</c> alarm.</summary>
    public const double LowMv = 2700;

    private const int TrendDays = 30;
    private const int FewestDays = 2;
    private const int HorizonDays = 90;

    // A fall within this many standard errors of none is scatter.
    private const double Significance = 3;

    /// <summary>Days from the last reading until <see cref="LowMv"/>, or null if it is not falling.</summary>
    public double? DaysLeft => LastMv <= LowMv ? 0 : MvPerDay < 0 ? (LastMv - LowMv) / -MvPerDay : null;

    public bool IsRunningDown => DaysLeft <= HorizonDays;

    /// <summary>Fits a straight line to the hourly means, which are in order of time.</summary>
    public static Battery Of(List<(long Hour, double Mv)> hours)
    {
        var recent = hours.Where(hour => hour.Hour > hours[^1].Hour - (TrendDays * 24))
            .Select(hour => (Day: hour.Hour / 24.0, hour.Mv))
            .ToList();
        if (recent.Count < 3 || recent[^1].Day - recent[0].Day < FewestDays)
        {
            return new Battery(hours[^1].Mv, null);
        }

        var (meanDay, meanMv) = (recent.Average(hour => hour.Day), recent.Average(hour => hour.Mv));
        var spread = recent.Sum(hour => Math.Pow(hour.Day - meanDay, 2));
        var slope = recent.Sum(hour => (hour.Day - meanDay) * (hour.Mv - meanMv)) / spread;
        var variance = recent.Sum(hour => Math.Pow(hour.Mv - meanMv - (slope * (hour.Day - meanDay)), 2)) / (recent.Count - 2);

        // The hours of one day rise and fall together, so the fit has only as many independent points as days.
        var hoursPerPoint = Math.Max(1, recent.Count / (recent[^1].Day - recent[0].Day));
        var isReal = Math.Abs(slope) > Significance * Math.Sqrt(variance * hoursPerPoint / spread);
        return new Battery(hours[^1].Mv, isReal ? slope : 0);
    }
}
