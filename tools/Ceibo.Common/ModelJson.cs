using System.Text.Json;
using System.Text.Json.Nodes;
using Ceibo.Propagation;

namespace Ceibo.Common;

/// <summary>Configs, calibrations and plans spell the propagation model with the same keys.</summary>
internal static class ModelJson
{
    /// <summary>A key that is absent, or a whole section, takes the field study's value.</summary>
    public static LeeModel Read(JsonElement? section, string path)
    {
        var keys = section ?? default;
        var model = new LeeModel(
            keys.Number("exponent", path) ?? LeeModel.DefaultExponent,
            keys.Number("offset_db", path) ?? LeeModel.DefaultOffsetDb,
            keys.Number("tx_dbm", path) ?? LeeModel.DefaultTxDbm,
            keys.Number("frequency_mhz", path) ?? LeeModel.DefaultFrequencyMhz);
        return model.Exponent > 0 && model.FrequencyMhz > 0
            ? model
            : throw new InputException($"{path}: the model's \"exponent\" and \"frequency_mhz\" must be above zero.");
    }

    /// <summary>Sets the model's keys in the section, and returns the section.</summary>
    public static JsonObject Write(LeeModel model, JsonObject section)
    {
        section["exponent"] = model.Exponent;
        section["offset_db"] = model.OffsetDb;
        section["tx_dbm"] = model.TxDbm;
        section["frequency_mhz"] = model.FrequencyMhz;
        return section;
    }
}
