<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" sourcelanguage="en">
  <context>
    <name>@default</name>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>Variogram</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>Nugget</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>Sill and range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>all directions</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>across faults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>distance ({})</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/curves.py" />
      <source>semivariance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>A layer of points, in any CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Values</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>The measured quantity.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>An optional field with each value's measurement error, as one standard deviation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Faults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Optional barrier lines, across which the values may jump.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Transform</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Use a transform if the values are skewed. All but log accept zeros.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>auto</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Empirical variogram</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Directions</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>The number of directions in which the variogram is computed. 1 is omnidirectional.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Lag (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>The width of each distance bin, in metres on the ground.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Lags</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>How many bins.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Fit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Replaces the model with one fitted by restricted maximum likelihood (REML).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Automatic fit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Family</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>The type of variogram model to fit. auto tries several and keeps the best.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Anisotropy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>auto lets the range depend on direction only if the data clearly support that.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>Trend order</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/data_panel.py" />
      <source>A polynomial trend of this order is removed before the variogram is computed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Variogram editor</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Stop</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Open model…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Save model…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Krige with this model…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Close</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Choose a layer of points and a field of values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>There is no model yet. Press Fit.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>{} points of '{}'. Trend: {}. Drag the squares to change the model.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Model files (*.json)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Open model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Save model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Saved as {}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>{} cannot be written ({}). Choose another folder.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>Enable Processing under Manage and Install Plugins first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/dialog.py" />
      <source>The editor's model is set as Model file, under Advanced.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>Variogram map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>Range and azimuth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>Minor range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>Azimuth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>Range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>north is up; dark is alike</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>{}; band at 1/{} width</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/map.py" />
      <source>{}; ellipse at 1/{} size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Add structure</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Remove</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The semivariance at zero distance, from measurement error and very short-range variation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Fault strength</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>How strongly the faults separate their two sides, from 0 (no effect) to 1 (a complete barrier).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Structure</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The model is the sum of the nugget and these nested structures.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The shape of this structure's curve.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Zonal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>A zonal structure is constant along its azimuth, and varies only across it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Partial sill</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>This structure's variance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Range (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The range along the major axis. For a zonal structure, it is measured across the azimuth.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Minor range (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The range at right angles to the major axis.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Azimuth (°)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The direction of the major axis, in degrees clockwise from north.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Exponent</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The exponent of the power model, between 0 and 2.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>{} of {}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>That is not a number. Type one such as 0.25 or 1e4.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Leave-one-out scores</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>RMSE</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Root-mean-square error. Lower is better.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Mean error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>The mean of observed minus predicted. It is near 0 if the predictions are unbiased.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>RMS z-score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>It is near 1 if the standard errors are the right size, and above 1 if they are too small.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Within ±1.96 σ</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>It is near 95 % if the standard errors are the right size.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>This model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/model_panel.py" />
      <source>Last fit</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>Reading…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>Fitting…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>Pairing points…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>Cross-validating…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>The editor takes models of one field, without drifts.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>That model needs the transform '{}'. Choose it, then open the model.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/session.py" />
      <source>There is no model yet.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/widgets.py" />
      <source>Help</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/editor/worker.py" />
      <source>The work failed: {}. The Log Messages panel has the details.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/examples.py" />
      <source>Synthetic velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/examples.py" />
      <source>Synthetic fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/examples.py" />
      <source>Synthetic wells</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/examples.py" />
      <source>Synthetic DEM</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/examples.py" />
      <source>The example data are missing. Install KrigStrain again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/examples.py" />
      <source>KrigStrain examples</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/plugin.py" />
      <source>Variogram editor…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/plugin.py" />
      <source>Fault profile…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/plugin.py" />
      <source>Load the examples</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Fault profile</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Draw a line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Report and layers…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Adds the line to the project, and opens the algorithm with these settings.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Profile line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Add a layer of stations with velocities to the project.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/dock.py" />
      <source>Click the two ends of a line on the map, at right angles to the fault.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/form.py" />
      <source>The full width of the strip whose stations are used. auto is half the line's length.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../plugin/profile/job.py" />
      <source>There is no plot, because matplotlib is not installed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithm.py" />
      <source>Prepare</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithm.py" />
      <source>Explore and compare</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithm.py" />
      <source>Interpolate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithm.py" />
      <source>Strain</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Block reduction</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>blockmedian, blockmean, decimate, decluster, thin, bin, aggregate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Thins a point layer by replacing the points in each square block with their median or mean.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Use it before a spline, to even out clustered points and to reduce the effect of outliers. If you give measurement errors (σ), each point is weighted by 1/σ² and each block gets a standard error of its own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>The sample points, in any CRS, including longitude and latitude.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Fields</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>The fields to summarise in each block. If not set, every numeric field but the coordinates is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Width of a block</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>The side of each square block, in metres. If not set, it is about a fortieth of the width of the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Statistic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>The summary to take of each block. The median is less affected by outliers than the mean.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Reduced points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>One point for each block that has data, with the summarised fields and the number of input points (count).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/blockreduce.py" />
      <source>Blocks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>Co-kriging</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>interpolate, cokriging, multivariate, secondary, covariate, cross-variogram</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>Interpolates one variable with the help of up to five secondary variables that were measured at points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>Use it where a variable is correlated with another that was sampled more densely, at the same places or at different ones. A linear model of coregionalisation is fitted to all the variables together. If the secondary variable is a raster, use Kriging with external drift instead.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>The outputs are a prediction map and its standard error, in the units of the mapped variable. The report shows the cross-variograms, and uses cross-validation to say whether the secondary variables improved on kriging alone.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>The number of nearest points of each variable to use for each prediction; 0 uses all points. If not set, all are used, and thousands of points are solved in overlapping patches that are blended without seams.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>Cells with fewer points of the mapped variable than this in their search neighbourhood are left as NoData.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>RMSE of kriging alone</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>RMSE where the other quantities were measured</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/cokriging.py" />
      <source>Whether the other quantities help the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>Least-squares collocation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>interpolate, lsc, filter, noise, signal, geodesy, hydraulic gradient, slope</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>Interpolates noisy measurements to a smooth map, and can also map its gradient.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>Collocation is kriging that treats the nugget as measurement noise and filters it out. The map therefore need not pass through the data, and its standard error is that of the noise-free signal. The residuals layer splits each measured value into trend, signal and noise.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>For water levels, the gradient output is the hydraulic gradient.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>Gradient</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/collocation.py" />
      <source>The slope of the map towards east and north, in units of the values per metre (bands d_east and d_north), and the standard errors of both (d_east_sd and d_north_sd).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Combine velocity solutions</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>merge, align, gnss, gps, velocity, reference frame, rotation, velrot, helmert</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Merges GNSS velocity solutions that are in different reference frames.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Each solution is rotated into the reference frame of the first, using the sites that it shares with the others. Its standard errors are scaled up to match its disagreement with them, and the velocities at each site are then averaged. Sites are matched by position, not by name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Solutions often share their raw data, so averaging does not shrink the errors: a combined standard error is never below the smallest that went into it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Distance for matching stations</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Stations of different solutions within this many metres are treated as one site, and the nearest are matched first. The default allows for coordinates that were rounded to 0.01°.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Solutions (the first sets the frame)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Two or more point layers with the fields ve, vn, se and sn in mm/yr, as Import table makes them. The fields corr, vu and su are used if present. Drag a layer to the top of the list to use its reference frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Combined velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>One point for each site, in WGS 84, with velocities in mm/yr. The fields count and sources list the solutions that were averaged, and conflict is 1 where they contradict each other.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Aligned solutions</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Each solution's own velocities in the common frame, with their rescaled standard errors and their differences from the other solutions. The field used is 0 for velocities that were left out of the average.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>Sites</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/combine.py" />
      <source>RMS misfit of the worst solution, without conflicting sites (mm/yr)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>Compare methods</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>cross-validation, ranking, best method, idw, benchmark, model selection, poisson, sweep, table of models</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>Ranks the interpolation methods on your data by their cross-validation error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>Choose a field to compare regression, ordinary and universal kriging, each variogram model, each transform, each drift, the splines and inverse distance. Leave the field empty to compare collocation, kriging and the splines on GNSS velocities. If you give faults, the main methods are tried with and without them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>To compare variogram models instead of methods, choose models, anisotropies, trend orders or fitting methods in the Sweep lists under Advanced. Each combination gets a row, with its fitted parameters.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>All candidates are validated on the same folds. The report says when the best ones are too close to tell apart, and the best variogram model can be saved for use in Kriging.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>Ranking</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>A table of the candidates, lowest RMSE first, with their validation scores and fitted parameters.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>A table of the validation scores, with a row for each candidate and fold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>Best candidate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/compare.py" />
      <source>Root-mean-square error of the best candidate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Euler pole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>plate, rotation, reference frame, rigid, block, gnss, gps, residual velocity, itrf</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Removes a rigid rotation from GNSS velocities, to show them relative to a plate or block.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>The rotation (Euler pole) can be fitted to all stations or to those in a stable area, taken from an ITRF plate model, or typed in. If you give block polygons, a pole is fitted to each. You do not need this step before computing strain rates, which are the same in every reference frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Stable area</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Polygons round the stations to which the pole is fitted. If not set, it is fitted to all stations.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Polygons of rigid blocks. A pole is fitted to the stations in each, and each station's output velocity is relative to its own block. If a plate, pole or stable area is given too, the blocks' poles are relative to it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Velocities without the rotation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>The stations, with the remaining velocity in ve and vn and the removed velocity in ve_rigid and vn_rigid. All velocities and their standard errors are in mm/yr.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Poles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>A point at each pole, with its rotation rate in degrees per million years and its standard errors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Longitude of the pole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Latitude of the pole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/eulerpole.py" />
      <source>Rate of the pole (°/Myr)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Explore data</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>statistics, histogram, qq, voronoi, outliers, spacing, duplicates, esda</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Summarises a measured variable and finds its outliers, before you interpolate it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>The report shows the distribution of the values, their east-west and north-south trends, the spacing of the points and any duplicate locations. Use it to decide whether the data need a transform or a trend. Spatial outliers are the points that differ most from the value predicted by their neighbours.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Outlier threshold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>A point is an outlier if it differs from the value predicted by its neighbours by more than this many standard errors. Lower it to flag more points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Voronoi map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>The Voronoi (Thiessen) polygon of each point, coloured by its value.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Spatial outliers</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>The points beyond the outlier threshold, with their leave-one-out predictions and z-scores.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Points used</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/explore.py" />
      <source>Outliers found</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Export table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>export, gmt, pygmt, psvelo, globk, gamit, velocity, strain crosses, text</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Writes velocities or strain crosses as a text table for GMT or GAMIT/GLOBK.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>The input can be GNSS stations, or the predictions, velocity arrows or strain crosses of Strain rate from velocities, in any CRS. The table's coordinates are WGS 84 longitude and latitude.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Format</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Choose psvelo to plot velocities with gmt velo -Se, psvelo-strain to plot strain crosses with gmt velo -Sx, or globk for a GLOBK file, which also holds vertical velocities. auto writes psvelo if the layer has velocities, and psvelo-strain otherwise.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Velocities or strain crosses</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Points or arrows with east and north velocities, a layer of strain crosses, or points with principal strains.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>A text file of space-separated columns, which comment lines at the top name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/exporttable.py" />
      <source>Rows written</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/externaldrift.py" />
      <source>Kriging with external drift</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/externaldrift.py" />
      <source>interpolate, ked, regression kriging, covariate, dem, water table, groundwater, classes, strata</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/externaldrift.py" />
      <source>Interpolates a variable with the help of covariates that are known everywhere, such as a DEM.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/externaldrift.py" />
      <source>The covariates, called drifts, form the trend, and the residuals from it are kriged. For example, a water table follows the land surface, so a DEM adds detail between the wells. A drift can be a raster, a field of the points, or a denser point layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/externaldrift.py" />
      <source>A drift can also be a map of classes, such as soil types, as a raster or as polygons. Each class then has its own mean.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/externaldrift.py" />
      <source>The outputs are a prediction map and its standard error. The report gives each drift's effect, and compares the cross-validation scores with those of ordinary kriging and plain regression, so you can see whether the drifts help.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>Figure for a journal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>figure, print, layout, map, pdf, png, svg, legend, colour bar, scale bar, paper</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>Lays out rasters as the panels of a figure, and saves it as PDF, PNG or SVG.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>Each panel has a graticule and a colour bar with units. The figure also gets a scale bar, and keys that show the scale of any velocity arrows and strain crosses.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>In the desktop the figure also appears under Project ▸ Layouts, where you can edit it. Your layers and their styles are not changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>Publish</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/figure.py" />
      <source>Name of the print layout</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Import InSAR velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>import, insar, line of sight, los, licsbas, mintpy, egms, sentinel, quadtree</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Downsamples the line-of-sight velocities of one InSAR frame to points for Strain rate from velocities.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>For LiCSBAS, give the vel, vstd, mask, E, N and U rasters. For MintPy, give the velocity, the mask, and the incidence and azimuth angles, as GeoTIFF or HDF5. For EGMS, give only the table.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Each point is an outlier-resistant mean of a block of pixels, in mm/yr, positive towards the satellite. Blocks are smaller where the velocity changes quickly. By default a frame gives at most 1,000 points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Maximum number of points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Half of the points cover the frame evenly, and the rest go where the velocity changes quickly. More points keep more detail, but make the strain rate slower to compute.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Width of every block</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Set a width in metres to make all blocks the same size. If not set, the size is chosen to suit the frame, and blocks are smaller where the velocity changes quickly.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>Line-of-sight points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importinsar.py" />
      <source>One point for each block, with the line-of-sight velocity (los) and its standard error (los_sd) in mm/yr, and the unit vector to the satellite (look_e, look_n and look_u).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Import table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>import, csv, xlsx, gnss, gps, velocity, globk, gamit, psvelo, pbo, midas, gslib, sinex, ssc, bernese, visr</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Turns a table of measurements or a GNSS velocity file into a layer of points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>It reads CSV, TSV, xlsx, xls, ods, GAMIT/GLOBK, GMT psvelo, PBO/GAGE, NGL MIDAS, VISR, SINEX, SSC, Bernese, GSLIB and tables copied from papers. The columns, units and encoding are detected automatically, so check in the log that each column was understood correctly.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>A velocity file gives the fields site, ve and vn (east and north velocity), se and sn (their standard errors) and corr (the correlation of those errors), and vu and su if it has vertical velocities. They are in mm/yr, and the other algorithms find them by these names. Earth-centred X, Y, Z positions and velocities are converted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Table or velocity file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>A text table, a GNSS velocity file, or an xlsx, xls or ods workbook. It may be compressed as gz, bz2, xz or zip.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>CRS of the coordinates</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Set this unless the coordinates are WGS 84 longitude and latitude, or a column gives their CRS as an EPSG code or WKT.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Longitude or x column</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>The column's name, or its number counting from 1. If not set, it is detected.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Latitude or y column</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Names of all the columns</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Use this if the file has no header or its columns are misread. List a name for every column in order, such as lon,lat,ve,vn,se,sn,-,site. A dash drops that column.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Units of the velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>The units used in the file. auto detects them from the header, the file format or the size of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Encoding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>The text encoding of the file, such as utf-8 or cp1256. If not set, it is detected.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Decimal mark</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Whether the file uses a decimal point or a decimal comma. Set it if auto misreads numbers such as 1,234.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Sheet of a workbook</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>File in a ZIP archive</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>The name of the file to read, if the archive holds several tables.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Coordinates for Bernese velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>The CRD file with the stations' coordinates. If not set, the CRD file with the same name and folder as the VEL file is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>One point for each row that has coordinates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Points imported</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/importtable.py" />
      <source>Rows skipped</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Indicator kriging</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>interpolate, classes, categorical, probability, threshold, facies, soil, lithology</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Maps the probability of each class of a categorical variable, such as rock type, and the most likely class.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Choose the points and a field of classes. For a numeric field, also give thresholds: the result is then the probability of each interval between them, with no assumption about the distribution of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>The report shows how often cross-validation predicts the right class, which classes are confused with each other, and whether the stated probabilities match the observed frequencies.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Likeliest class</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>A raster of the most likely class in each cell. Classes that are whole numbers keep their codes. Others are numbered from 1, as the log lists.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Probability of each class</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>One band for each class, named after it. In each cell the probabilities add up to 1.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Probability of the likeliest class</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>The probability, from 0 to 1, that the most likely class is the true one in each cell.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Probability of exceeding each threshold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>One band for each threshold, with the probability that the value exceeds it. A higher threshold never has a higher probability.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>Predictions</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/indicator.py" />
      <source>The target features, with the most likely class and the probability of each class. For a polygon, a probability is the expected fraction of its area in that class.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>Inverse distance (IDW)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>interpolate, idw, inverse distance weighting, shepard, baseline, grid</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>Interpolates by inverse distance weighting: each cell is a weighted mean of the nearby points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>The map stays within the range of the data, and tends to show a bull's-eye round each point. It is cross-validated in the same way as kriging, so you can compare their scores.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>It gives no map of standard errors and cannot use faults. Use Kriging if you need either.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>Power</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>Each point's weight is 1 divided by its distance to this power. A higher power gives the nearest points more influence, and a lower one gives a smoother map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>A field with each value's measurement error, as one standard deviation. It is used only to weight the mean of points at the same location.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>The number of nearest points to use for each prediction; 0 uses all points. If not set, all are used, or the nearest 64 if there are over 5,000.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>Only points within this many metres are used for a prediction.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>The target features, each with its predicted value (estimate).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/inversedistance.py" />
      <source>The input points, each with its cross-validation prediction, residual (observed minus predicted) and fold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/kriging.py" />
      <source>Kriging</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/kriging.py" />
      <source>interpolate, ordinary, simple, universal, block, lognormal, grid, surface, barrier</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/kriging.py" />
      <source>Interpolates point measurements to a raster by kriging, with a map of the standard error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/kriging.py" />
      <source>Only the points and a field are needed. The variogram model, its anisotropy and the trend are fitted automatically, and the result is cross-validated. The log and the report say what was chosen. To use your own variogram, set its parameters or give a model file under Advanced.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/kriging.py" />
      <source>Trend order 0 gives ordinary kriging, a higher order gives universal kriging, and a known mean gives simple kriging. The map passes through the data unless you give their measurement errors, or several values share a location.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>slip rate, locking depth, swath, arctangent, dislocation, creep, gnss, gps</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Plots the velocities in a swath across a strike-slip fault, and fits its slip rate, locking depth and position.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Draw the line at right angles to the fault, reaching about 100 km beyond it on each side. Right-lateral slip is positive whichever way the line is drawn. To draw it on the map, choose Plugins ▸ KrigStrain ▸ Fault profile.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Line across the fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>A layer with one line, in any CRS. The profile runs straight from the line's first vertex to its last.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Width of the swath</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>The full width in metres of the strip whose stations are used, half on each side of the line. If not set, it is half the line's length.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Fit shallow creep</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Also fits the rate and depth of creep, which is steady slip between the surface and a shallow depth. Tick it if the velocities show a sharp step at the fault.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Stations in the swath</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>The stations, with their distance in metres from the line's start and their velocity in mm/yr. v_parallel is along the fault, positive to the right of the line, and v_normal is along the line.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Fitted fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>A line across the swath at the fitted position of the fault, with the fitted parameters as attributes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Whether the stations resolve a fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Strike of the fault (°)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>The azimuth of the fault, in degrees clockwise from north. The profile is rotated about its midpoint to cross this direction at right angles. If not set, the line is used as drawn.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Rotation of the reference frame</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>A reference frame that rotates relative to the fault tilts the profile, which can be mistaken for slip. auto fits that tilt as far as the data support it. Choose none to fit the plain arctangent, if the velocities are relative to one side of the fault.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>By default, a station that lies over five standard errors from the curve fitted to the others is left out and named in the log. Tick this to keep such stations.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Slip rate (mm/yr, right-lateral positive)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Locking depth (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Position of the fault (m from the line's start)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Creep rate (mm/yr, right-lateral positive)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Depth of the creep (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Opening across the fault (mm/yr)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>{}: standard error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/profile.py" />
      <source>Correlation of slip rate and locking depth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Gaussian simulation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>realisation, conditional, stochastic, monte carlo, probability, exceedance, risk</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Generates equally probable maps (realisations) that have the full variability of the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Kriging smooths, whereas each realisation is as rough as the variogram model says. With input points the simulation is conditional: each realisation honours the data, and the average of many approaches the kriged map. For an unconditional simulation, leave the points empty and give a model and an extent.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>If you give a threshold, it can also map the fraction of the realisations that exceed it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Number of realisations</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>More realisations give more precise probabilities, but take longer. If not set, it is 10, or 200 if the probability map is requested.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Threshold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>The value whose probability of being exceeded is mapped, in the units of the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Realisations</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>A raster with one band for each realisation, in the units of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>Probability of exceeding the threshold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/simulate.py" />
      <source>The fraction of the realisations, from 0 to 1, that exceed the threshold in each cell.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>Spline (biharmonic or in tension)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>interpolate, thin plate, minimum curvature, greenspline, smooth, verde, gmt</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>Interpolates with a spline, which is the smoothest surface through or near the points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>The biharmonic spline is also known as the thin-plate or minimum-curvature spline. It is fitted to the residuals from a polynomial trend. By default, cross-validation chooses the order of the trend and the amount of smoothing (damping).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>If the surface overshoots beside a steep step or in a gap between the points, set the method to tension.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>A spline gives no map of standard errors. Use Kriging or Least-squares collocation if you need one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>Method</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>biharmonic gives the surface of minimum curvature. tension pulls the surface taut between the points, which reduces overshoot. Setting a tension under Advanced also selects it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>The order of the polynomial trend, from 0 to 4: 0 is a constant, 1 a plane and 2 a quadratic. If not set, it is chosen by cross-validation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>How strongly the faults separate their two sides, from 0 (no effect) to 1 (a complete barrier). If not set, it is chosen by cross-validation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/spline.py" />
      <source>The faults cut into short pieces, with the size of the step in the map across each.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>Strain rate from velocity grids</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>strain, invariants, insar, netcdf, gmt, gradient, dilatation, shear, rotation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>Computes strain rates from two rasters of east and north velocity.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>The rasters can come from any source and be in any CRS, but must share the same grid and hold velocities towards true east and true north. Strain is computed by finite differences between neighbouring cells, allowing for the Earth's curvature. It is in nanostrain/yr, with extension positive.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>The results have no standard errors. If you have the stations' velocities, use Strain rate from velocities, which gives them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>East velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>Band of the east velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>North velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>Band of the north velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>A raster of this velocity component. East and north may be two bands of one file. For a netCDF file with several variables, first add each variable to the project as a layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>If not set, the raster's only band is used, or else the band named ve (east) or vn (north).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>CRS of the rasters</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>Set this if the rasters have no CRS of their own, as is common for GMT grids.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/straininvariants.py" />
      <source>Lines or polygon outlines, in any CRS. Cells on opposite sides of a fault are not differenced, so a step in velocity there is not counted as strain.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Strain rate from velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>strain, gnss, gps, velocity, dilatation, shear, rotation, geodesy, tectonics, creep, moment</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Maps strain rates and their standard errors from GNSS velocities.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Only the stations are needed. The velocities are interpolated with a covariance model, trend and grid that are chosen from the data. The log and the report say what was chosen.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Strain is the analytic gradient of the interpolated velocity on the ellipsoid, so it does not depend on the cell size or the reference frame. It is in nanostrain/yr (nanostrain for displacements), with extension positive.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>If you give fault traces, strain is concentrated on the faults where the velocities show slip, and each fault gets a slip rate, a creep rate and a locking depth.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>To map uplift too, give vertical velocities or InSAR frames under Advanced. InSAR also adds detail to the strain between sparse stations.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>collocation (least-squares collocation) filters out the stations' noise. auto is collocation whose variance and anisotropy may vary across the map, and suits most networks. kriging follows the stations to within their measurement errors. These three give standard errors; the biharmonic, elastic and tension splines do not.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Average the strain over</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The diameter, in metres, of a circular window over which the strain is averaged. A wider window shows less detail but has smaller standard errors. If not set, the strain is that at each cell's centre.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Arrows and ellipses at</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>grid draws the interpolated velocities on a regular grid. stations draws the measured velocities at the stations.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The interpolated east and north velocity in mm/yr (bands ve and vn), followed by their standard errors if the method gives them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Velocity arrows</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The velocities as lines drawn to scale. The layer's legend states the scale.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>95 % ellipses</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The 95 % confidence ellipse of each velocity, drawn at the tip of its arrow.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The target features, each with the velocity and all the strain quantities, and with the significance and the vertical velocity where the run has them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Fault traces as lines or polygon outlines, in any CRS. With the method auto, each fault may slip below a locking depth and creep at the surface. With the other methods the faults are barriers, across which the velocity may jump.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Setting this makes the faults plain barriers, without slip at depth. At 0 they have no effect, and at 1 the velocities on their two sides are uncorrelated. If not set, the faults' behaviour is fitted to the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>A covariance model saved by an earlier run or by the variogram editor. It is used instead of fitting one, and overrides the model settings above. A model of a single field is used for both components, or only for east if you also give a model of the north component.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>Order 0 is a rigid rotation, 1 adds a uniform strain, and 2 to 4 let that strain vary across the map. If not set, it is chosen by cross-validation, or is 0 if you set a sill or a range.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>A map of creep rates: the faults cut into short pieces, with the step in velocity across each, in mm/yr. The step is split into strike_slip (right-lateral positive) and opening, with standard errors if the method gives them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The stations, each with its cross-validation prediction, residual (observed minus predicted) and fold, and with standard errors and z-scores if the method gives them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/strainrate.py" />
      <source>The fitted covariance model as a JSON file. Give it as the model file of another run to skip the fit. The splines have no such model.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Trend surface and ANOVA</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>polynomial, regression, anova, f test, least squares, detrend, global</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Fits polynomial trend surfaces of increasing order, and tests which order the data need.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>If you give drifts (covariates), they are included in the regression. The recommended order is returned as a number, which the Model Designer can pass on to Variogram or Kriging.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>The F tests assume independent residuals. Spatial data rarely have them, and the tests then favour too high an order. The report warns when the residuals are spatially correlated.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Highest order to test</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Polynomials are fitted and tested up to this order, which can be 0 to 4.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Order of the surface</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>The order used for the output raster and the residuals. If not set, it is the order that the F tests recommend.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Significance level</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>The level of the F test of whether an order fits better than the order below it. A smaller value favours lower orders.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>ANOVA table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>The analysis of variance: one row for each order, with its sums of squares, mean squares and F tests.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Trend surface</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>The fitted trend as a raster, in the units of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Residuals</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>The input points, each with the value of the trend (estimate) and the residual (observed minus trend).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>Order of the trend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/trend.py" />
      <source>R² of that order</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>semivariogram, covariance, anisotropy, reml, nugget, sill, range, fit, model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>Computes the empirical semivariogram of a variable, and fits a variogram model to the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>The variogram is that of the residuals from the trend and any drifts (covariates). Model parameters that you set are held fixed, and the others are fitted. The fitted model is saved as a file that you can give to kriging, collocation or simulation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>To fit a model by eye, open the variogram editor under Plugins ▸ KrigStrain.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>The number of directions in which the empirical variogram is computed. 1 is omnidirectional. Use 4 to look for anisotropy, along the azimuths 0°, 45°, 90° and 135°.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>Lines or polygon outlines, in any CRS, across which the values may jump. Pairs of points on opposite sides of a fault are left out of the empirical variogram and tabulated separately.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>A table with the distance in metres, number of pairs, semivariance and covariance of each direction and lag.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>Empirical variogram across faults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>The same table for the pairs of points on opposite sides of a fault, which the main table leaves out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/algorithms/variogram.py" />
      <source>The semivariance as a function of the east and north separation of two points, in metres. Elongated contours show anisotropy. The raster has no CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/models/bundled.py" />
      <source>Velocity file to strain maps</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/models/bundled.py" />
      <source>Strain by kriging each component</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/models/bundled.py" />
      <source>Strain by block medians and an elastic spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/models/bundled.py" />
      <source>Water table from wells and a DEM</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/models/bundled.py" />
      <source>Ready models</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/models/bundled.py" />
      <source>workflow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/carried_verticals.py" />
      <source>Upward velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/carried_verticals.py" />
      <source>The field with the vertical velocity, in the same units as east and north. It is converted with them. The default, vu, is ignored if the layer has no such field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/carried_verticals.py" />
      <source>Upward sigma</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/carried_verticals.py" />
      <source>The field with the standard error of the vertical velocity. The default, su, is ignored if the layer has no such field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>Secondary variables</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>Up to five fields that are correlated with the mapped variable, in any units. They are also read at points where the mapped variable is empty.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>More points of the secondary variables</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>An optional second point layer, in any CRS. Its fields that have the same names as the chosen secondary variables add samples of them. The mapped variable is never read from this layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>Secondary variables found only in that layer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>Fields of the second layer to use as further secondary variables. The limit of five applies to all secondary variables together.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>Transform of the secondary variables</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>same applies the mapped variable's kind of transform to each secondary variable whose values allow it. none leaves them untransformed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>Covariance model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>The type of variogram model for the one to three nested structures that the variables share. auto chooses each from the exponential, Matérn 3/2 and Matérn 5/2 models.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>auto lets a structure's range depend on direction only if the data clearly support that. none makes the model isotropic, and geometric always fits anisotropy.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>The distance in metres, along the major axis, at which the correlation falls to 0 (spherical, circular and cubic models) or to 0.05 (the others). If you set it, the variables share a single structure.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>The order of the polynomial trend, from 0 to 4: 0 is a constant, 1 a plane and 2 a quadratic. Each variable gets its own coefficients. If not set, it is 0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>The squares of the measurement errors are multiplied by this factor, because reported errors are often too small or too large. If not set, it is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/cofields.py" />
      <source>A model saved by an earlier co-kriging run on the same variables. It is used instead of fitting one, and overrides the model settings above.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/components.py" />
      <source>Let the fit rotate the velocity components</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/components.py" />
      <source>When on, the model may describe the motion along other axes than east and north, such as along and across a strike-slip fault. The outputs are still east and north. When off, east and north are fitted independently, each with its own anisotropy, and faults act only as barriers.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/components.py" />
      <source>Model file of the north component</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/components.py" />
      <source>Give this to use a separate model for each component; the first model file then applies to east. Each file must be a model of a single field, from Variogram, Kriging or the variogram editor, and both must have the same trend order.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>Points or contours</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>The sample points, in any CRS, including longitude and latitude. Lines, such as contours, are converted to points along them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>The field with the measured values. It is required unless the values are taken from Z. Points where it is empty are skipped, and counted in the log.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>Non-detect flags</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>A field that marks censored values. True, 1, ND, U or a less-than sign means that the value is a detection limit, and the true value is below it. A greater-than sign means that the true value is above it. Values that are written with such a sign need no flag.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>Use a transform if the values are skewed. log suits positive values such as concentrations, and sqrt suits data with zeros, such as rainfall. boxcox fits a power and a shift, and normalscore makes any distribution normal. Results are back-transformed to the original units.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>Units of the values</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>A label such as m or mg/l, which is shown in legends and stored in the outputs. The values are not converted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>Measurement error of each point</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/data.py" />
      <source>A field with each value's measurement error, as one standard deviation in the units of the values. Points with larger errors get less weight.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/declare.py" />
      <source>Report</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/declare.py" />
      <source>An HTML file with a summary of the results, figures, tables and the settings used. It needs no internet connection.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Drift rasters</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Rasters of continuous covariates, such as a DEM, in any CRS and resolution. The first band of each is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Drift fields</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Fields with covariates that were measured at the sample points. If you give the same number of drift rasters, each field supplies the values at the samples and its raster those elsewhere. Without rasters no map can be made, only predictions at target points that have the same fields.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Drift points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>A denser point layer with a covariate, such as spot heights. The covariate is first kriged to the sample points and to the map's cells.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Fields of the drift points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>The fields of the drift points to use as covariates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Model of the drift points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>A variogram model for kriging the drift points, saved by Variogram or the variogram editor. It applies to the field that it was fitted to, or else to the first field. If not set, a model is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Second model of the drift points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>A variogram model file for another field of the drift points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Class rasters</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Rasters of categorical covariates, such as soil type or land cover, coded as whole numbers. Each class gets its own mean. A class that contains no sample point is left as NoData.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Class polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Polygons of a categorical covariate, such as a geological map. Each class gets its own mean. To krige each class only from its own points, also give the polygons as faults, with a fault strength of 1.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Field of the class polygons</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>The field that holds each polygon's class, as text or as a code.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Class fields</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Fields with classes that were recorded at the sample points. If you give the same number of class rasters and polygon layers, each field supplies the classes at the samples and its layer those elsewhere. Without such layers no map can be made, only predictions at target points that have the same fields.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>Kriged drifts</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/drifts.py" />
      <source>The covariates as they were kriged from the drift points, with one band for each field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>Minimum possible value</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>No prediction goes below this value. If not set there is no limit, except that a map from a fitted model is kept at or above 0 when no value is negative and at least 5 % of them are 0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>Maximum possible value</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>No prediction goes above this value, such as 100 for a percentage. If not set, there is no limit.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>Statistic to map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>The mean and the median differ only if you use a transform. The median is the typical value at each place. The mean is unbiased, so use it for totals, but it can be far above the nearby samples where the standard error is large. The default is median in the dialog and mean in scripts.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>Quantiles to map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>The probabilities for the Quantiles output, as a list such as 0.1, 0.9 or 10%, 90%. If not set, they are 0.05, 0.5 and 0.95.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>The value whose probability of being exceeded is mapped, in the original units of the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>Quantiles</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>One band for each quantile, in the units of the values. For example, the true value is below band q95 with a probability of 0.95.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/estimates.py" />
      <source>The probability, from 0 to 1, that the true value exceeds the threshold. Set the threshold under Advanced.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>Barrier lines or polygon outlines, in any CRS, across which the values may jump. The map stays continuous round the ends of each line.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>How strongly the faults separate their two sides. At 0 they have no effect, and at 1 points that face each other across a fault are uncorrelated. If not set, it is fitted, because the values may not jump at every mapped fault.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>Strength of each fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>A field that gives each fault its own strength, from 0 to 1. Faults where it is empty use the common fault strength.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>Widest gap to close between sections</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>Fault lines whose ends are within this many metres are joined into one fault. If not set, it is 1 % of the lines' length, and at most 1 % of the width of the data.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>Jumps along the faults</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/faults.py" />
      <source>The faults cut into short pieces, with the size of the step in the map across each and its standard error.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Rasters</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Each raster becomes a panel, in this order and with its current colours. A figure can have up to 24 panels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Layers to draw over the rasters</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Vector layers such as strain crosses, velocity arrows, stations and faults. Each gets an entry in the legend.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Layers for a panel of their own</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Vector layers to draw in a separate first panel, without a raster. This suits velocity arrows and their ellipses.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Title</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>A title for the whole figure. Leave it empty for a journal, which prints a caption instead.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Page</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>A journal's double column is 180 mm wide and its single column 85 mm, and both are cut to the figure's height. The other choices are full sheets of paper.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Bands</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The bands to draw, by name or number, with one panel for each. Separate the bands of one raster with commas, and the rasters with semicolons. If not set, each raster shows the band that its style uses.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>One colour bar for all panels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Gives all panels the same colour scale, spanning all their values. Use it for maps of one variable, such as at several dates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Figure</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The file's extension chooses PDF, PNG or SVG. In PDF and SVG, lines and text stay editable.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Headings of the panels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>One heading for each panel, separated by semicolons. An empty entry uses the name of the layer or band.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Labels of the colour bars</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>One label for each panel, separated by semicolons. An empty entry shows the units.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Panels of each overlay</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The letters of the panels on which to draw each overlay, with semicolons between overlays. For example, 'a;bc' puts the first on panel a and the second on b and c. If not set, overlays go on every raster, but arrows and crosses alternate between panels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Panels in a row</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The number of panels in each row. If not set, it is chosen to suit the page.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Extent</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The area that every panel shows. If not set, it is the area in which the rasters have values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Projection</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The CRS in which the maps are drawn. If not set, the raster's own is kept if it is projected and distorts lengths little. Otherwise a conformal projection is chosen.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Graticule</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>degrees labels the maps with longitude and latitude, and projected with the projection's own coordinates. none draws no graticule.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Coasts and borders</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Draws coastlines and country borders from the world map that comes with QGIS. auto draws them only on maps over 500 km wide.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Factor for line widths and markers</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Scales the line widths and marker sizes of the overlays; 1 leaves them unchanged. If not set, they are reduced in small panels, by half at most.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Dots per inch</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>The resolution of a PNG file, or of the rasters inside a PDF or SVG file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Print layout in the project</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/figure.py" />
      <source>Whether to add the figure to the project as an editable print layout, together with copies of its layers. auto adds it in the QGIS desktop, but not in scripts.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Trim the map to the area that the points cover</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Sets cells outside the outline of the points to NoData, ignoring any isolated, remote points. It also fits the extent to that outline, and uses finer cells if part of the data is dense. An extent, cell size or maximum distance that you set takes priority. It is on by default in the dialog, and off in scripts.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>The area to map. The grid starts at its top-left corner and is enlarged to a whole number of cells. If not set, it is the extent of the mask, or of the points with a small margin.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Cell size (units of the output CRS)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>The width of a cell, in degrees if the output CRS is geographic. If not set, a round size is chosen that gives about 200 × 200 cells, or more if the map is trimmed and part of the data is dense.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Output CRS</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>The CRS of the output rasters. If not set, it is that of the points, or that of the drift raster if you give one and leave the cell size unset.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>The CRS of the output rasters. If not set, it is that of the points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Mask</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Polygons that limit the map. Cells whose centres are outside them are set to NoData.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Blank cells farther from the points than</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Cells farther than this many metres from the nearest point are set to NoData, which hides extrapolation. If not set, the Trim option decides which cells are mapped.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Targets</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/grid.py" />
      <source>Points at which to predict, or polygons over which to predict the mean. The results are written to the Predictions output.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The sample points, in any CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Classes or values</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The field with the names or codes of the classes, or with numbers if you give thresholds. Points where it is empty are skipped, and counted in the log.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Thresholds, such as 0.8, 2</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Cut-off values that divide a numeric field into classes. A value equal to a threshold belongs to the class below it. If not set, each distinct value is a class.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The type of variogram model for each class's indicator. auto uses the exponential model. Spherical and circular are also suitable, but the smoother models overshoot at class boundaries.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The nugget to use for every indicator. An indicator is 0 or 1, so its variance is at most 0.25. If not set, a nugget is fitted to each.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The sill minus the nugget, to use for every indicator. If not set, it is fitted to each.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Points scored</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Share whose likeliest class is right</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Brier score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Brier skill score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Mean probability of the likeliest class</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Share whose nearest sample's class is right</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Brier score of the nearest sample's class</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Validation at the points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The input points, each with the class and probabilities predicted in cross-validation, its Brier score and its fold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>Confusion table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/indicator.py" />
      <source>The confusion matrix of the cross-validation: the number of points for each true class and predicted class.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>A single value for the whole frame. Use it if you have no raster of this quantity.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Line-of-sight velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>A geocoded raster, such as LiCSBAS's vel.geo.tif or MintPy's velocity.h5, or a table of points, such as an EGMS file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>LiCSBAS and EGMS use mm/yr, and MintPy uses m/yr. auto reads the units from the file, or else judges them from the size of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Sigmas of the velocities</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>A raster of the velocities' standard errors in the same units, such as LiCSBAS's vstd. Pixels with larger errors get less weight.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Pixels are left out where this raster is 0 or NoData.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Look vector: east</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>The east component of the unit vector from the ground to the satellite, such as LiCSBAS's E.geo.tif. Give either all three components or the angles below. An EGMS table needs neither.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Look vector: north</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>The north component of the unit vector to the satellite, such as LiCSBAS's N.geo.tif.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Look vector: up</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>The upward component of the unit vector to the satellite, such as LiCSBAS's U.geo.tif.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Or the incidence angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>A raster of the angle between the line of sight and the vertical, in degrees. Give an azimuth or a heading with it, unless it is MintPy's geometry file, which includes the azimuth.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>With the azimuth to the satellite</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>A raster of the direction from the ground to the satellite, in degrees anticlockwise from north as in MintPy and ISCE. It is about 102 on ascending passes and −102 on descending ones.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Or with the heading</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>A raster of the direction of flight, in degrees clockwise from north, to use instead of the azimuth. It is about −12 on ascending passes and −168 on descending ones.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Constant incidence angle</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Constant azimuth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Constant heading</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Constant look vector: east</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Constant look vector: north</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Constant look vector: up</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Side to which the radar looks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>This is needed to find the line of sight from a heading. Sentinel-1 looks right, and NISAR looks left.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Velocities are positive away from the satellite</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Tick this if the values are rates of range change, which are positive for motion away from the satellite. Leave it off for LiCSBAS, MintPy and EGMS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Velocity column of a table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>The name of the velocity column, if the input is a table. If not set, a column named mean_velocity, los, vel or velocity is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>Sigma column of a table</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/insar.py" />
      <source>The name of the column of standard errors. If not set, it is the velocity column's name followed by _std or _sd, if the table has such a column.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Take the values from Z</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Uses the Z coordinate of each point or vertex as its value, instead of a field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Lines of known value (breaklines)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Lines or polygon outlines along which the value is known, such as a shoreline, a river or contours, in any CRS. They are added to the sample points. The map is continuous across them; for a jump, use faults.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Value of each breakline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>The field with each breakline's value. If not set, the lines' Z values are used, or 0 if they have none, as suits a shoreline.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Spacing of points along lines</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/lines.py" />
      <source>Lines are converted to points this many metres apart. If not set, the spacing is about half the distance to the nearest other line or point.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The type of variogram model. auto fits those that level off and keeps the best. Exponential, spherical and circular suit rough surfaces. Matérn, cubic, Hirvonen and Gaussian suit smooth ones. Linear and power suit variograms that keep rising with distance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The semivariance at zero distance, from measurement error and very short-range variation. It is in squared units of the values, after any transform. If not set, it is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The sill minus the nugget, in squared units of the values after any transform. For the linear and power models, it is the rise of the variogram over the range. If not set, it is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The distance in metres, along the major axis, at which the correlation falls to 0 (spherical, circular and cubic models) or to 0.05 (the others). This is the practical range, not gstat's range parameter. Setting only this makes the model isotropic. If not set, it is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>For an anisotropic model, the range in metres at right angles to the major axis.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Azimuth of the major axis</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>For an anisotropic model, the direction of the longest range, in degrees clockwise from north (0 to 180). If not set, it is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>auto lets the range depend on direction only if the data clearly support that. none makes the model isotropic, and geometric always fits a major and a minor range. zonal adds a structure that varies in one direction only, as across parallel beds.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitting method</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>reml (restricted maximum likelihood) fits the model to the points themselves, and is usually the most accurate. wls fits it to the empirical semivariogram by weighted least squares, as gstat does. covariance fits it to the empirical covariances.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Exponent of the power model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Used only by the power model. It lies between 0 and 2, and a higher exponent gives a smoother surface. If not set, it is fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Factor on the measurement error variances</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The squares of the measurement errors are multiplied by this factor, because reported errors are often too small or too large. If not set, it is fitted, or is 1 if you give the whole model.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Model file</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>A variogram model saved by an earlier run or by the variogram editor. It is used instead of fitting one, and overrides the model settings above.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Zonal sill</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The partial sill of a zonal structure, which varies in one direction only and so adds parallel bands to the map. Setting any of the three zonal parameters adds this structure, and the others are then fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Zonal range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The range of the zonal structure, in metres, measured across its bands.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Azimuth of the zonal bands</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The direction along which the zonal structure is constant, in degrees clockwise from north. If not set, it is the azimuth of the major axis if you gave one, and is otherwise fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Estimator of the semivariances</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>How the empirical semivariogram is computed. matheron is the classical estimator, and cressie (Cressie-Hawkins) is less affected by outliers.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Lag size</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The width in metres of each distance bin of the empirical variogram. It affects the fitted model only with the fitting methods wls and covariance. If not set, the bins together span a third of the diagonal of the data's extent, or half for under 50 points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Number of lags</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The number of distance bins of the empirical variogram. If not set, it is 15, or 6 for under 50 points. If you set only the lag size, there are enough bins to span the default distance.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The order of the polynomial trend, from 0 to 4: 0 is a constant mean (ordinary kriging), 1 a plane and 2 a quadratic. If not set, it is chosen by cross-validation, or is 0 if you set a sill or a range.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>With a drift, the default is also 0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Known mean (simple kriging)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Set this for simple kriging. Far from the points, the map returns to this value. If you use a transform, give the mean of the transformed values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted model</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>The fitted variogram model as a JSON file. Give it as the model file of another run to skip the fit.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted model type</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted nugget</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted partial sill</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted range (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted minor range (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted azimuth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted fault strength</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted zonal sill</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted zonal range (m)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/model.py" />
      <source>Fitted azimuth of the zonal bands</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>To remove a known pole instead of fitting one, give its longitude and latitude in degrees, and its rate.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Plate to hold fixed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Removes this plate's published rotation instead of fitting one. The velocities must be in the same ITRF. The plates are Amur, Antarctica, Arabia, Australia, Caribbean, Eurasia, India, Nazca, North America, Nubia, Pacific, South America and Somalia, from Altamimi et al. (2017, 2023).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Remove ITRF2020's origin rate bias too</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>ITRF2020's plate model includes a small translation common to all plates, of up to 0.9 mm/yr and mostly northwards. Tick this to remove it with the plate's rotation, as the model's authors advise.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Given rotation vector (mas/yr)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>A known rotation to remove instead of fitting one. Give its Earth-centred X, Y and Z components in milliarcseconds per year, such as -0.085, -0.519, 0.753.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Longitude of a given pole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Latitude of a given pole</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/rotation.py" />
      <source>Rate of a given pole (°/Myr, counter-clockwise)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Neighbours</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>The number of nearest points to use for each prediction; 0 uses all points. If not set, all are used, and thousands of points are solved in overlapping patches that are blended without seams. A small number can leave steps in the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Minimum number of neighbours</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Cells with fewer points than this in their search neighbourhood are left as NoData.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Search radius</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Only points within this many metres are used for a prediction. With an anisotropic model the search area is an ellipse, and this is its major semi-axis.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Sectors (1, 4 or 8)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Divides the search neighbourhood into sectors and shares the neighbours among them, so that they do not all come from one cluster. The number of neighbours is the total over all sectors.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Rotation of the sectors (degrees)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/search.py" />
      <source>Rotates the sectors clockwise. At 0, the first sector starts at north, or at the major axis of a search ellipse. Four sectors rotated by 45 match ArcGIS's "4 sectors with 45° offset".</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>How the faults behave</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>auto fits how much each fault slips at depth and how much it creeps at the surface. creeping treats the faults as plain barriers, across which the velocity may jump. locked allows slip at depth but no jump at the surface. Slip at depth needs the method auto.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>Locking depth</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>The depth in metres above which the faults are locked and below which they slip steadily. If not set, it is fitted along each fault, starting from 14 km.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>Locking depth of each fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>A field with each fault's locking depth in metres. Faults where it is empty use the common locking depth, or have theirs fitted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>Slip rate in a catalogue</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>A field with each fault's published slip rate in mm/yr, as a number or as (best,min,max). It is only a prior for the size of the slip: the fitted rate and sense of slip still come from the velocities.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>Dip of each fault</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>A field with each fault's dip in degrees. If not set, a field with a usual name such as dip is used. Faults without both a dip and a dip direction are taken as vertical.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>Direction of the dip</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>A field with each fault's dip direction, as an azimuth in degrees or a compass point such as NE. If not set, a field with a usual name such as dip_dir is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>Slip rates</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/slip.py" />
      <source>The faults cut into pieces, with their strike_slip (right-lateral positive), opening and creep rates in mm/yr and their locking depth in metres. Each has a standard error, and the faults' own attributes are kept.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Damping of the spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>The amount of smoothing. At 0 the spline passes through every point, and at 1 it smooths over about the distance between neighbouring points. If not set, it is chosen by cross-validation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Width of the median blocks</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Set a width in metres to fit the spline to the median of each square block of points, which reduces the effect of clusters and outliers. If not set, every point is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Poisson's ratio of the elastic spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Sets how strongly the elastic spline couples the east and north velocities. At −1 they are independent, 0.5 is a typical elastic sheet, and 1 is an incompressible one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Fit Poisson's ratio</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Chooses the elastic spline's Poisson's ratio by cross-validation, instead of using the value above.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Minimum distance of the elastic spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>A distance in metres that the elastic spline adds to every distance, to stay finite at the stations. A larger one gives a smoother map. If not set, it is chosen by cross-validation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Tension of the spline</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>From 0 to just under 1, as in GMT's greenspline. 0 gives minimum curvature, and higher values pull the surface taut, which reduces overshoot. If not set and the method is tension, it is chosen by cross-validation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Length scale of the tension</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>The length in metres to which the tension refers; a shorter one makes the same tension act more strongly. To reproduce a GMT result, give the cell size used there. If not set, it is the spacing of the points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Damping of the spline, as used</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Tension of the spline, as used</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/spline.py" />
      <source>Poisson's ratio of the spline, as used</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>Sweep: covariance models</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>The variogram models to compare. Choosing from any of the four Sweep lists replaces the usual methods with one kriging model for each combination. If not set, each row uses its best-fitting model.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>Sweep: anisotropy</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>The kinds of anisotropy to compare: none is isotropic, and geometric fits a major and a minor range. If not set, each row is anisotropic only if the data clearly support that.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>Sweep: orders of the trend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>The trend orders to compare: 0 is ordinary kriging, and the others are universal kriging. For velocities, 0 is a rigid rotation and 1 adds a uniform strain. If not set, each row chooses its order as Kriging does.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>Sweep: fitting methods</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>The fitting methods to compare: reml is restricted maximum likelihood, wls fits the empirical semivariogram, and covariance fits the empirical covariances. If not set, reml is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>Sweep: collocation in place of kriging</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/sweep.py" />
      <source>Treats the nugget as measurement noise in every row of the sweep. The cross-validation scores do not change, but the maps no longer pass through the data, so the misfit does.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>InSAR frames</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>Point layers from Import InSAR velocities, one for each frame. They are solved together with the stations, and each frame gets its own planar ramp and noise level. Give both ascending and descending frames, or uplift cannot be separated from horizontal motion.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>The field with the vertical velocity, positive upwards and in the same units as east and north. A station where it is empty, or is a placeholder such as 9999, still contributes its east and north velocities.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>The field with the standard error of the vertical velocity.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>Vertical velocity</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>The vertical velocity in mm/yr, positive upwards (band vu), and its standard error (vu_sd). It needs a field of vertical velocities or InSAR frames, under Advanced.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>InSAR residuals</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/three_components.py" />
      <source>The InSAR points, each with the fitted line-of-sight velocity, its frame's ramp, and the residual after both are subtracted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Validation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>How points are held out for cross-validation. loo (leave-one-out) holds out each point in turn, and kfold holds out random groups. blocks holds out square areas, which is a more realistic test for clustered points. holdout uses a single test set. groups holds out the points that share a value of the group field, such as a survey track. none skips validation.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Folds</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>The number of folds for kfold, blocks and groups validation. If not set, it is 10, or one for each group if there are at most 20 groups.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Width of a validation block</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>The side in metres of the squares that blocks validation holds out. If not set, there are about five blocks in each fold. If you set it with holdout validation, the test set is made of whole blocks.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Fraction held out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>The fraction of the points that holdout validation uses as its test set. If not set, it is 0.2.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Refit the model for each fold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Fits the model again without each fold's points. This is slower, but avoids the slightly optimistic scores of a model that was fitted to all the points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Validation groups</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>For groups validation, the field that names each point's group, such as its survey track or campaign.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Random seed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Runs with the same seed use the same random numbers, and so give the same result. If not set, it is 0.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Validation residuals</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>The input points, each with its cross-validation prediction, standard error, residual (observed minus predicted), z-score and fold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Mean absolute error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Root-mean-square error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Variance of the errors</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Mean z-score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Root-mean-square z-score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Average standard error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>R²</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Slope of predicted on observed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Share within ±1.96 σ</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Continuous ranked probability score</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>R² of the regression line</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Minimum standard error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Mean standard error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Maximum standard error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source> (empty: the method has no standard errors)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>R² over both components</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Expected root-mean-square error over the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Root-mean-square misfit of the map at the input points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>Scores by fold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/validation.py" />
      <source>A table of the validation scores, with a row for each fold or group.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>Stations</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>A point layer with east and north velocities, in any CRS. To make one from a GNSS velocity file, run Import table.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>The field with the velocity towards true east.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>The field with the velocity towards true north.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>East sigma</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>The field with the standard error (1σ) of the east velocity. The default, se, is ignored if the layer has no such field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>North sigma</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>The field with the standard error (1σ) of the north velocity. The default, sn, is ignored if the layer has no such field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>East-north correlation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>The field with the correlation between the east and north errors, from −1 to 1. The default, corr, is ignored if the layer has no such field.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>Units of the input</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>The units of the input values. Velocities are converted to mm/yr. Choose mm or m for displacements, which are converted to mm.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>By default, a station that moves faster than any plate (300 mm/yr) or differs grossly from all its neighbours is left out and named in the log. Tick this if such motion is real. Displacements are never screened.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/parameters/velocities.py" />
      <source>Keep outlying stations</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/screening.py" />
      <source>By default, a single value that differs grossly from all its neighbours, such as a typing error, is left out and named in the log. Tick this if such values are real. A peak that two neighbouring points show is always kept.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/screening.py" />
      <source>Keep gross outliers</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/showing/group.py" />
      <source>Maps (one at a time)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/showing/inputs.py" />
      <source>{layer} (input)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>One raster with the bands exx, eyy, exy, e1, e2, dilatation, max_shear, second_invariant, determinant, rotation and shortening_azimuth. x is east and y is north, and e1 and e2 are the principal strain rates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Their standard errors follow in bands that end in _sd, if the method gives them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Strain rate, all bands</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Dilatation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>The rate of change of area, in nanostrain/yr: the sum of the principal strain rates, e1 + e2. Negative values mean shortening.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Maximum shear</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Half the difference of the principal strain rates, (e1 − e2) / 2, in nanostrain/yr.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Second invariant</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>The total strain rate, whether from shortening, extension or shear, in nanostrain/yr. It is √(e1² + e2²), where e1 and e2 are the principal strain rates.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Rotation</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>The rate of rotation about a vertical axis, in nanoradians per year. Counter-clockwise is positive.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Azimuth of shortening</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>The direction of greatest shortening (the principal axis e2), in degrees clockwise from true north.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Principal strain crosses</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>The principal strain rates as pairs of bars drawn to scale, with shortening in red and extension in blue.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Significance</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>How far the strain tensor is from zero, as a z-score. Values above 2 are significant at about the 95 % level. Low values mean that the strain is not resolved, not that there is none. The splines do not give this output.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>Resolution</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/maps.py" />
      <source>The width in metres of the narrowest feature that the stations can resolve. It is about twice the local station spacing, and larger if the strain is averaged over a window.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Total moment rate of the mapped cells (N·m/yr)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Error of the total moment rate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Total moment rate that noise alone would give</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Shear modulus (GPa)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Used for the moment rate. If not set, it is 30 GPa. Setting it also computes the total moment rate.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Seismogenic thickness</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>The thickness in metres of the layer that produces earthquakes, used for the moment rate. If not set, it is 15 km. Setting it also computes the total moment rate.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Moment rate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>The geodetic moment rate, in N·m/yr per km² (N·m per km² for displacements). It is 2μH·max(|e1|, |e2|, |e1 + e2|), with shear modulus μ and seismogenic thickness H. The log gives its total over the mapped cells.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>Style of strain</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/moment.py" />
      <source>The kind of deformation, regardless of its rate: −1 is shortening, 0 is strike-slip and 1 is extension. Where the strain is weak, the style is mostly noise.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>Keep the symbols apart</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>Scales the symbols so that nearly all fit without overlapping, and places any velocity arrows between the strain crosses. It is on by default in the dialog, and off in scripts.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>Cells between symbols</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>The spacing of the symbols, in cells; 1 draws a strain cross in every cell. If not set, there are 20 to 25 across the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>Length of a bar of 1 nanostrain/yr</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>The scale of the strain crosses, as a length in metres on the ground. Set it to draw several maps at the same scale. If not set, the crosses are scaled to fit their spacing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>Length of an arrow of 1 mm/yr</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/strain/symbols.py" />
      <source>The scale of the velocity arrows and their ellipses, as a length in metres on the ground. If not set, the arrows are scaled to fit their spacing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>A map for each value of</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>A field, such as a date or a year, that divides the points into groups. Each group is interpolated separately and written to its own band. Kriging fits one shared variogram to the groups that have few points.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Contour interval</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>The interval between contour lines, in the units of the values. If not set, a round interval is chosen that gives about ten levels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Estimate</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>The predicted value in each cell, in the units of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Standard error</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>The standard error of the prediction in each cell, in the units of the values.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Contours</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Labelled contour lines of the predicted surface.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>The target features, each with its predicted value (estimate) and standard error (std_error), and any quantiles and probability that were requested.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Predicts the mean over each cell instead of the value at its centre. The standard error is then that of the mean, which is smaller.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <location filename="../processing/surface.py" />
      <source>Cell means (block kriging)</source>
      <translation type="unfinished" />
    </message>
  </context>
</TS>
