import { expect, test } from "vitest";
import { openSources } from "../../pipeline/inputs/sources.js";

const SCALED = `<XTbML><Table><MetaData><ScalingFactor>3</ScalingFactor>
<AxisDef id="Age"><ScaleType>Age</ScaleType><AxisName>Age</AxisName></AxisDef></MetaData>
<Values><Axis><Y t="60">10</Y><Y t="61">20</Y><Y t="62">1000</Y></Axis></Values></Table></XTbML>`;

test.each([true, false])("each source of a scaled XTbML file needs its own unit (given first: %s)", async (isFirst) => {
  const file = "scaled.xml";
  const sources = openSources("sources", undefined, { [file]: SCALED });
  const read = () => expect(sources.candidates({ file, unit: "permille" })).resolves.toHaveLength(1);
  const refused = () => expect(sources.candidates({ file })).rejects.toThrow("the values are scaled");
  for (const check of isFirst ? [read, refused] : [refused, read]) await check();
});
