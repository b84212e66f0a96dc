using Microsoft.AspNetCore.Http;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>The page's files, which are inside the assembly. No path ever reaches the disk.</summary>
internal static class PageFiles
{
    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static PageFile? Find(string path)
    {
        string name = "page" + (path == "/" ? "/index.html" : path);
        return Types.TryGetValue(Path.GetExtension(name), out string? type) && typeof(PageFiles).Assembly.GetManifestResourceInfo(name) is not null ? new PageFile(name, type) : null;
    }
}

internal sealed record PageFile(string ResourceName, string ContentType)
{
    public async Task SendAsync(HttpResponse response)
    {
        await using Stream content = typeof(PageFile).Assembly.GetManifestResourceStream(ResourceName)!;
        (response.ContentType, response.ContentLength) = (ContentType, content.Length);
        await content.CopyToAsync(response.Body);
    }
}
