// The dashboard's empty cards.
export const LAYOUT = `
<h1 tabindex="-1" class="unseen" data-text="dashboard"></h1>
<div class="card wide">
  <div class="row spread">
    <h2 data-text="power"></h2>
    <small data-text="last_hour"></small>
  </div>
  <p id="power"></p>
  <div id="power-chart" class="chart" role="img" data-label="last_hour">
    <div class="axes"></div>
    <svg viewBox="0 0 120 100" preserveAspectRatio="none">
      <path class="import"/>
      <path class="export"/>
      <path class="line"/>
    </svg>
  </div>
</div>
<div class="card">
  <h2 data-text="phases"></h2>
  <table id="phases"></table>
  <h2 data-text="counters"></h2>
  <table id="counters"></table>
</div>
<div class="card wide">
  <div class="row spread">
    <h2 data-text="energy"></h2>
    <div id="periods" class="row">
      <button value="hour" data-text="hour"></button>
      <button value="day" data-text="day"></button>
      <button value="month" data-text="month"></button>
    </div>
    <div class="row">
      <button id="earlier" data-label="earlier">‹</button>
      <button id="later" data-label="later">›</button>
      <a id="csv" class="button" download data-label="csv">CSV</a>
    </div>
  </div>
  <p id="readout" role="status"></p>
  <div id="energy-chart" class="chart" role="group" tabindex="0" data-label="chart_keys">
    <div class="axes"></div>
    <div id="bars"></div>
  </div>
  <div class="row legend">
    <i class="import"></i><small data-text="import"></small>
    <i class="export"></i><small data-text="export"></small>
    <small id="estimate-key" class="row"></small>
  </div>
</div>
<div class="card">
  <h2 id="tariff-title" tabindex="-1" data-text="tariff"></h2>
  <div id="mean"></div>
  <table id="peaks"></table>
  <p id="undo"></p>
  <p id="peak-verdict" role="status"></p>
  <h2 data-text="this_hour"></h2>
  <table id="outlook"></table>
</div>
`;
