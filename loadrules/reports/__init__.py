"""Results as letters, charts and workbooks."""
