using Ceibo.Propagation;

namespace Ceibo.Survey.Models;

/// <summary>The radios and the site that the models are evaluated for. The defaults are the study's XBee Series 2.</summary>
internal sealed record SurveyRadio
{
    public double FrequencyMhz { get; init; } = LeeModel.DefaultFrequencyMhz;

    public double TxDbm { get; init; } = LeeModel.DefaultTxDbm;

    public double TxGainDbi { get; init; } = 1.5;

    public double RxGainDbi { get; init; } = 1.5;

    /// <summary>Series 2 in boost mode.</summary>
    public double SensitivityDbm { get; init; } = -96;

    /// <summary>Lb of the Lee microcell model.</summary>
    public double BuildingLossDb { get; init; }

    /// <summary>γ of ITU-R P.833.</summary>
    public double FoliageDbPerM { get; init; } = 0.5;

    public Stand Stand { get; init; } = new();

    public LeeModel Lee(double exponent, double offsetDb) => new(exponent, offsetDb, TxDbm, FrequencyMhz);

    /// <summary>Free-space loss, 20 log(4πd/λ).</summary>
    public double FreeSpaceLossDb(double distanceM) => TxDbm - Lee(exponent: 2, offsetDb: 0).ExpectedDbm(distanceM);

    /// <summary>Received power by Friis.</summary>
    public double FreeSpaceDbm(double distanceM) => TxDbm + TxGainDbi + RxGainDbi - FreeSpaceLossDb(distanceM);
}
