using Basepoint.Tests.Dashboard.Rig;

namespace Basepoint.Tests.Dashboard;

/// <summary>The tests that share one Chromium, and so take turns.</summary>
[CollectionDefinition(nameof(OneBrowser))]
public sealed class OneBrowser : ICollectionFixture<Chromium>;
