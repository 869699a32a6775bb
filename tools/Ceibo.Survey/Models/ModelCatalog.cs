using Ceibo.Propagation;

namespace Ceibo.Survey.Models;

/// <summary>
/// The models that Avellán Beltrán and Madrid Mosquera (ESPOL, 2018) describe. Most are free space less
/// a foliage loss; the coefficients are the published ones, with d in metres.
/// </summary>
internal static class ModelCatalog
{
    public const string AdjustedLeeKey = "lee_adjusted";

    private const double DeepestFoliageM = 400;
    private const double WeissbergerKneeM = 14;
    private const double StandBandEdgeMhz = 3000;

    private static readonly StandFit InLeaf = new(A: 0.7, B: 0.81, C: 0.37, K: 68.8, R0: 16.7, RInfinity: 8.77);
    private static readonly StandFit OutOfLeaf = new(A: 0.64, B: 0.43, C: 0.97, K: 114.7, R0: 6.56, RInfinity: 3.89);

    public static List<PropagationModel> All(SurveyRadio radio, LeeModel fitted)
    {
        var mhz = radio.FrequencyMhz;
        var ghz = mhz / 1000;
        var lee = radio.Lee(exponent: 2, offsetDb: -radio.BuildingLossDb);

        PropagationModel Foliage(string key, string title, Func<double, double> lossDb) =>
            new(key, title, d => radio.FreeSpaceDbm(d) - lossDb(d));

        PropagationModel HighBandStand(string key, string title, StandFit fit) =>
            Foliage(key, title, d => fit.LossDb(d, ghz, radio.Stand.LitWidthM(d))) with
            {
                OtherBand = mhz <= StandBandEdgeMhz ? "stated above 3 GHz" : null,
                OutOfRange = d => radio.Stand.LitWidthM(d) is < Stand.NarrowestLitM or > Stand.WidestLitM
                    ? $"stated for a lit width of {Stand.NarrowestLitM} to {Stand.WidestLitM} m"
                    : null,
            };

        return
        [
            new(AdjustedLeeKey, "Adjusted Lee (fitted)", fitted.ExpectedDbm),
            new("lee", "Lee microcell", lee.ExpectedDbm),
            new("free_space", "Free space", radio.FreeSpaceDbm),
            new("gradient", "Gradient, fitted exponent", d => radio.FreeSpaceDbm(1) - (10 * fitted.Exponent * Math.Log10(d))),
            Foliage("weissberger", "Weissberger", d => Math.Pow(ghz, 0.284) * (d < WeissbergerKneeM ? 0.45 * d : 1.33 * Math.Pow(d, 0.588)))
                with { OutOfRange = TooDeep },
            Foliage("early_itu", "Early ITU", d => 0.2 * Math.Pow(mhz, 0.3) * Math.Pow(d, 0.6)) with { OutOfRange = TooDeep },
            Foliage("cost235", "COST 235, in leaf", d => 15.6 * Math.Pow(mhz, -0.009) * Math.Pow(d, 0.26)),
            Foliage("cost235_out_of_leaf", "COST 235, out of leaf", d => 26.6 * Math.Pow(mhz, -0.2) * Math.Sqrt(d)),
            Foliage("itu_p833", "P.833, one end in woods", d => SaturatingLossDb(d, radio.FoliageDbPerM, 1.15 * Math.Pow(mhz, 0.43))),
            Foliage(
                "itu_p833_low_receiver", "P.833, low receiver", d => SaturatingLossDb(d, radio.FoliageDbPerM, 0.18 * Math.Pow(mhz, 0.752))),
            Foliage("itu_p833_stand", "P.833, stand", d => d * radio.FoliageDbPerM)
                with { OtherBand = mhz > StandBandEdgeMhz ? "stated up to 3 GHz" : null },
            HighBandStand("itu_p833_stand_in_leaf", "P.833, stand in leaf", InLeaf),
            HighBandStand("itu_p833_stand_out_of_leaf", "P.833, stand out of leaf", OutOfLeaf),
        ];
    }

    private static string? TooDeep(double distanceM) => distanceM > DeepestFoliageM ? $"stated up to {DeepestFoliageM} m" : null;

    private static double SaturatingLossDb(double distanceM, double dbPerM, double mostDb) =>
        mostDb * (1 - Math.Exp(-distanceM * dbPerM / mostDb));

    /// <summary>The constants of P.833's dual-slope loss through a stand, under the recommendation's names.</summary>
    private sealed record StandFit(double A, double B, double C, double K, double R0, double RInfinity)
    {
        public double LossDb(double depthM, double ghz, double litWidthM)
        {
            var finalSlopeDb = RInfinity * depthM / (Math.Pow(ghz, A) * Math.Pow(litWidthM, B));
            return finalSlopeDb + SaturatingLossDb(depthM, R0 - RInfinity, K / Math.Pow(litWidthM, C));
        }
    }
}
