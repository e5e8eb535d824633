const { measure } = await import(`../rows/${process.argv[2]}.js`);
process.send(await measure(), () => process.disconnect());
