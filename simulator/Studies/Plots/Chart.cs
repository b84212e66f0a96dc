using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>One picture in the style that all share. Every text passes through here, so that a user's name for something stays text.</summary>
internal sealed class Chart
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1F2933");
    public static readonly OxyColor Faint = OxyColor.Parse("#E4E7EB");
    public static readonly OxyColor Muted = OxyColor.Parse("#7B8794");

    private const int Width = 900;
    private const int LongestText = 110;

    // Okabe and Ito's colours, which colour-blind readers can tell apart, with a darker yellow.
    private static readonly string[] Palette = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#8C7A00", "#52606D"];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private readonly PlotModel model;
    private readonly int height;

    public Chart(string title, string subtitle, int height = 560)
    {
        this.height = height;
        model = new PlotModel
        {
            Title = Plain(title),
            Subtitle = Plain(subtitle),
            TitleFontSize = 17,
            SubtitleFontSize = 13,
            TitlePadding = 8,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            TextColor = Ink,
            PlotAreaBorderColor = Muted,
            Padding = new OxyThickness(14, 12, 26, 8),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 28,
            LegendPadding = 14,
            LegendLineSpacing = 8,
        });
    }

    public static OxyColor Colour(int index) => OxyColor.Parse(Palette[index % Palette.Length]);

    /// <summary>A colour for an area: paler once the palette is used up.</summary>
    public static OxyColor Shade(int index) => index < Palette.Length ? Colour(index) : OxyColor.Interpolate(Colour(index), OxyColors.White, 0.55);

    public static MarkerType Marker(int index) => Markers[index % Markers.Length];

    /// <summary>A number for a label, with thousands separated, and about that many significant digits.</summary>
    public static string Number(double value, int digits = 7)
    {
        int decimals = value == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 15);
        return (Math.Round(value, decimals) + 0.0).ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>Text that XML can hold and that fits. OxyPlot would read "^{" and "_{" as markup, so an invisible joiner parts them.</summary>
    public static string Plain(string text, int longest = LongestText)
    {
        Rune[] letters = [.. text.EnumerateRunes()];
        string shown = string.Concat(letters.Take(letters.Length > longest ? longest - 1 : longest).Select(letter => IsUnsafe(letter) ? "?" : letter.ToString()));
        return (letters.Length > longest ? shown + "…" : shown).Replace("^{", "^\u2060{", StringComparison.Ordinal).Replace("_{", "_\u2060{", StringComparison.Ordinal);
    }

    /// <summary>An axis of numbers, with a faint grid.</summary>
    public T AddAxis<T>(AxisPosition position, string title)
        where T : Axis, new()
    {
        var axis = new T
        {
            Position = position,
            Title = Plain(title, 70),
            AxisTitleDistance = 14,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Faint,
            TicklineColor = Muted,
            MinorTickSize = 0,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            IntervalLength = position is AxisPosition.Left or AxisPosition.Right ? 45 : 80,
            LabelFormatter = value => Number(value, 11),
        };
        model.Axes.Add(axis);
        return axis;
    }

    /// <summary>Later series are drawn on top. One without a name stays out of the legend.</summary>
    public T Add<T>(string? name, T series)
        where T : Series
    {
        series.Title = name is null ? null : Plain(name, 50);
        model.Series.Add(series);
        return series;
    }

    /// <summary>Adds nothing, not even to the legend, if there are no points.</summary>
    public void AddMarkers(string name, IEnumerable<DataPoint> points, MarkerType shape, double size, OxyColor fill, OxyColor stroke)
    {
        var series = new ScatterSeries { MarkerType = shape, MarkerSize = size, MarkerFill = fill, MarkerStroke = stroke, MarkerStrokeThickness = 1.4 };
        series.Points.AddRange(points.Select(point => new ScatterPoint(WithoutNoise(point.X), WithoutNoise(point.Y))));
        if (series.Points.Count > 0)
        {
            Add(name, series);
        }
    }

    /// <summary>Adds nothing, not even to the legend, if there are no boxes.</summary>
    public void AddBoxes(string name, IEnumerable<RectangleBarItem> boxes, OxyColor fill, double outline = 0)
    {
        var series = new RectangleBarSeries { FillColor = fill, StrokeColor = fill, StrokeThickness = outline, LabelFormatString = null };
        boxes.ToList().ForEach(series.Items.Add);
        if (series.Items.Count > 0)
        {
            Add(name, series);
        }
    }

    public string ToSvg()
    {
        // Not every viewer knows SVG's own vertical alignment of text.
        string svg = new SvgExporter { Width = Width, Height = height, UseVerticalTextAlignmentWorkaround = true, TextMeasurer = new RoomyText() }.ExportToString(model);

        // OxyPlot would draw its failure as the picture.
        return model.GetLastPlotException() is { } failure ? throw new InvalidOperationException("the plot could not be drawn: " + failure.Message, failure) : svg;
    }

    /// <summary>No axis can be drawn over values that differ by rounding alone.</summary>
    private static double WithoutNoise(double value) => double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static bool IsUnsafe(Rune letter) =>
        Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF or (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069);

    /// <summary>OxyPlot's own measures are smaller than viewers draw, so its labels would touch.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            double width = base.MeasureText(text, "Helvetica", fontSize, fontWeight).Width;
            return new OxySize((1.2 * width) + (width > 0 ? 16 : 0), fontSize > 12 ? 1.4 * fontSize : 0.75 * fontSize);
        }
    }
}
