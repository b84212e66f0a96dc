namespace Basepoint.Protocol;

internal static class Product
{
    /// <summary>The version of Directory.Build.props. The device has no assembly attributes to read it from, so a test holds the two together.</summary>
    public const string Version = "1.0.0";
}
