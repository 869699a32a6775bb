using System;
using Ceibo.Json;

namespace Ceibo.RangeTest
{
    /// <summary>The count, mean, extremes and scatter of some whole numbers.</summary>
    internal sealed class Series
    {
        public int Count;

        private int _min;
        private int _max;
        private long _sum;
        private long _sumOfSquares;

        public double Mean => Count == 0 ? 0 : (double)_sum / Count;

        public void Add(int value)
        {
            _min = Count == 0 || value < _min ? value : _min;
            _max = Count == 0 || value > _max ? value : _max;
            _sum += value;
            _sumOfSquares += (long)value * value;
            Count++;
        }

        /// <summary>Null when the series is empty.</summary>
        public JsonFields AsTimes() => Count == 0 ? null : new JsonFields().Number("mean", Mean, 1).Whole("min", _min).Whole("max", _max);

        /// <summary>Null when the series is empty. One sample has no σ.</summary>
        public JsonFields AsPowers()
        {
            if (Count == 0)
            {
                return null;
            }

            JsonFields fields = new JsonFields()
                .Whole("samples", Count)
                .Number("mean_dbm", Mean, 2)
                .Whole("min_dbm", _min)
                .Whole("max_dbm", _max);
            return Count == 1
                ? fields
                : fields.Number("sigma_db", Math.Sqrt((double)((Count * _sumOfSquares) - (_sum * _sum)) / (Count * (Count - 1))), 2);
        }
    }
}
