namespace Ceibo.Station;

internal enum Language
{
    English,
    Spanish,
}
