// Geometry for three.js, from the meshes of some shapes of one part.

const PLAIN = '#aeb8c4';
const FEATURE_COLOURS = {
  hole: '#2f7fd8', pocket: '#2fa36b', slot: '#e0a526', step: '#9467d0',
  boss: '#d9544d', chamfer: '#22b5c4', fillet: '#e07fb4', contour: '#c9ced5',
};

// The faces, edges and loose vertices at or below `ids`, each with the colour that it inherits.
function drawnShapes(model, ids, colour = PLAIN, found = new Map(), onEdge = false) {
  for (const id of ids) {
    const shape = model.shapes[id];
    if (found.has(id) || COMPOUNDS.includes(shape.kind) || onEdge) continue;
    const own = model.one(shape.name, 'colour') || colour;
    if (shape.points) found.set(id, own);
    drawnShapes(model, shape.children, own, found, shape.kind === 'Edge');
  }
  return found;
}

// Coordinates are from `origin`, since the graphics card has few digits for those far out.
function buildGeometry(model, coloured, origin) {
  const [positions, normals, colours, triangles, faces, lines, dots] = [[], [], [], [], [], [], []];
  for (const [id, colour] of coloured) {
    const shape = model.shapes[id];
    const points = shape.points.map((value, i) => (value - origin[i % 3]) * model.quantum);
    if (shape.kind === 'Vertex') dots.push(...points);
    for (let i = 0; shape.kind === 'Edge' && i + 3 < points.length; i += 3) lines.push(...points.slice(i, i + 6));
    if (shape.kind !== 'Face') continue;
    const rgb = new THREE.Color(colour).toArray();
    const isReversed = model.one(shape.name, 'orientation') === 'reversed';
    for (const corner of isReversed ? [...shape.triangles].reverse() : shape.triangles) triangles.push(corner + positions.length / 3);
    points.forEach((value, i) => {
      positions.push(value);
      normals.push(shape.normals[i] / (isReversed ? -100 : 100));
      colours.push(rgb[i % 3]);
    });
    faces.push({ id, end: triangles.length / 3 });
  }
  const geometry = (attributes) => {
    const made = new THREE.BufferGeometry();
    for (const [name, values] of Object.entries(attributes)) {
      made.setAttribute(name, new THREE.Float32BufferAttribute(values, 3));
    }
    return made;
  };
  const surface = geometry({ position: positions, normal: normals, color: colours });
  surface.setIndex(triangles);
  return { surface, faces, lines: geometry({ position: lines }), dots: geometry({ position: dots }) };
}

function materials(tint) {
  const shading = { side: THREE.DoubleSide, polygonOffset: true, shininess: 25, specular: 0x1c1c1c };
  const offset = tint ? { polygonOffsetFactor: 0.5, polygonOffsetUnits: 0 } : { polygonOffsetFactor: 1, polygonOffsetUnits: 2 };
  const paint = tint ? { color: tint, emissive: tint, emissiveIntensity: 0.3 } : { vertexColors: THREE.VertexColors };
  const ink = { color: tint || 0x27313d, depthTest: !tint };
  return {
    surface: new THREE.MeshPhongMaterial({ ...shading, ...offset, ...paint }),
    lines: new THREE.LineBasicMaterial(ink),
    dots: new THREE.PointsMaterial({ ...ink, size: tint ? 11 : 5, sizeAttenuation: false }),
  };
}

function buildObject(geometry, paint, matrix) {
  const group = new THREE.Group();
  for (const [Kind, key] of [[THREE.Mesh, 'surface'], [THREE.LineSegments, 'lines'], [THREE.Points, 'dots']]) {
    if (geometry[key].attributes.position.count) group.add(new Kind(geometry[key], paint[key]));
  }
  group.matrixAutoUpdate = false;
  group.matrix.copy(matrix);
  return group;
}

function discard(group) {
  group.traverse((object) => object.geometry && object.geometry.dispose());
  while (group.children.length) group.remove(group.children[group.children.length - 1]);
}
